#pragma once

#include <cstdint>
#include <string>
#include <unordered_map>
#include <vector>

#include "prices/layout.hpp"
#include "prices/reading_context.hpp"

namespace indaba::files {

/// Numbers a file's stocks from 0, as they first appear.
class StockNumbers {
 public:
  /// The settings must outlive this.
  explicit StockNumbers(const config::DataSettings& settings) : settings_(&settings) {}

  /// Most files go round their stocks in one order, or stay with one, so the next is nearly always foreseen.
  std::uint32_t of_cell(const RowReader& row, std::size_t column) {
    const std::string_view cell = row.cell(column);
    const std::size_t foreseen = spellings_.empty() ? 0 : spellings_[latest_].follower;
    latest_ =
        !spellings_.empty() && same_text(spellings_[foreseen].text, cell) ? foreseen : look_up(row, column);
    return spellings_[latest_].stock;
  }
  std::uint32_t of_symbol(const std::string& symbol);

  const std::vector<std::string>& symbols() const { return symbols_; }

 private:
  struct Spelled {
    std::string text;
    std::uint32_t stock = 0;
    std::size_t follower = 0;
  };

  std::size_t look_up(const RowReader& row, std::size_t column);

  const config::DataSettings* settings_;
  std::vector<std::string> symbols_;
  std::unordered_map<std::string, std::uint32_t> stock_by_symbol_;
  std::vector<Spelled> spellings_;
  std::unordered_map<std::string, std::size_t> spelling_by_text_;
  std::size_t latest_ = 0;
};

/// Walks a file of prices one entry at a time: one stock at one stamp. It reads the stamp and the symbol,
/// and leaves the numbers to its caller. The sheet, the layout and the context must outlive it.
class Entries {
 public:
  Entries(const Sheet& sheet, const Layout& layout, Spelling spelling, const Context& context,
          Hashing hashing);

  bool next();

  const RowReader& row() const { return row_; }
  const Series& series() const { return *series_; }
  const Moment& moment() const { return moment_; }
  /// False if the stamp is that of the entry before, so that what was worked out from it still holds.
  bool moment_is_new() const { return moment_is_new_; }
  std::uint32_t stock() const { return stock_; }
  const std::vector<std::string>& symbols() const { return stocks_.symbols(); }

  /// Whether the entry has any price at all.
  bool is_priced() const;

 private:
  bool read_moment() {
    const Series& columns = series();
    moment_is_new_ = !same_text(row_.cell(columns.date), date_text_) ||
                     (columns.clock && row_.cell(*columns.clock) != clock_text_);
    return !moment_is_new_ || parse_moment();
  }
  bool parse_moment();
  bool is_not_data() const;
  bool is_quote() const;
  bool is_other_security() const;

  const Layout* layout_;
  Spelling spelling_;
  RowReader row_;
  const Series* series_;
  StockNumbers stocks_;
  std::vector<std::uint32_t> stock_of_series_;
  std::uint32_t stock_ = 0;

  std::string date_text_ = "\n";  // As no cell is.
  std::string clock_text_;
  Moment moment_;
  bool moment_is_new_ = false;
};

}  // namespace indaba::files
