#pragma once

#include <optional>
#include <string>
#include <vector>

#include "files/history.hpp"
#include "files/renames.hpp"
#include "prices/bar_ends.hpp"
#include "prices/own_actions.hpp"

namespace indaba::files {

/// One file of prices: surveyed on construction, then read in time order. A file that is already in that
/// order is streamed; any other is sorted in memory.
class PriceFile {
 public:
  /// The context must outlive the file.
  PriceFile(InputFile input, Role role, const Context& context, Notes& warnings);
  PriceFile(const PriceFile&) = delete;
  PriceFile& operator=(const PriceFile&) = delete;

  const InputFile& file() const { return sheet_.file(); }
  bool has_rows() const { return layout_.has_value(); }
  bool is_intraday() const { return timing_.kind != market::Observation::Kind::daily; }
  bool has_volume() const { return has_volume_; }
  const Timing& timing() const { return timing_; }
  const OwnActions& own_actions() const { return own_actions_; }
  /// Whether the rows so far have an adjusted close that is not used, and is not the close.
  bool has_other_adjusted_close() const { return has_other_adjusted_close_; }
  /// Empty unless the name is all that tells the stock.
  std::string symbol_from_name() const {
    return layout_->has_symbol_from_name ? layout_->series[0].symbol : "";
  }
  /// Those with a price on a wanted day.
  const std::vector<std::string>& symbols() const { return symbols_; }

  /// Starts reading the stocks of `stream_symbols`, which are sorted. Both must outlive the file.
  void open(const std::vector<std::string>& stream_symbols, const Renames& renames);
  /// Moves `record` on; false after the last.
  bool advance();
  const Record& record() const { return record_; }

  double progress() const;
  std::uint64_t rows_without_prices() const { return rows_without_prices_; }
  Input input() const {
    return {is_intraday() ? "bars" : "daily", file().name(), sha256_, notes_, symbol_from_name()};
  }

 private:
  /// What one of the file's symbols stands for.
  struct StreamStock {
    std::optional<market::StockId> id;
    bool depends_on_day = false;  // Several stocks have had the symbol.
  };

  void find_layout_or_pass_over(Notes& warnings);
  bool read_record();
  void heed_adjusted_close();
  void place_in_time(const Moment& moment);
  std::optional<market::StockId> stream_stock();
  void read_and_sort();

  Sheet sheet_;
  const Context* context_;
  Notes notes_;
  std::optional<Layout> layout_;
  Spelling spelling_;
  Timing timing_;
  RowOrder::Kind order_ = RowOrder::oldest_first;
  std::vector<std::string> symbols_;
  bool has_volume_ = false;
  OwnActions own_actions_;

  const std::vector<std::string>* stream_symbols_ = nullptr;
  const Renames* renames_ = nullptr;
  std::vector<StreamStock> stream_stocks_;  // By the file's own numbers.
  std::optional<Entries> entries_;          // Empty once they are all read.
  BarEnds bar_ends_;
  market::Date day_;
  bool day_is_wanted_ = false;
  bool has_other_adjusted_close_ = false;
  Record record_;
  std::vector<Record> sorted_;
  std::size_t sorted_given_ = 0;
  std::uint64_t rows_without_prices_ = 0;
  std::string sha256_;
};

}  // namespace indaba::files
