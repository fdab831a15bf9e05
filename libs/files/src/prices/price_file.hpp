#pragma once

#include <optional>
#include <string>
#include <vector>

#include "files/history.hpp"
#include "prices/timing.hpp"

namespace indaba::files {

/// One file of prices: surveyed on construction, then read in time order. A file that is already in that
/// order is streamed; any other is sorted in memory.
class PriceFile {
 public:
  /// The context must outlive the file.
  PriceFile(std::filesystem::path path, Role role, const Context& context, Notes& warnings);
  PriceFile(const PriceFile&) = delete;
  PriceFile& operator=(const PriceFile&) = delete;

  const InputFile& file() const { return sheet_.file(); }
  bool has_rows() const { return layout_.has_value(); }
  bool is_intraday() const { return timing_.kind != market::Observation::Kind::daily; }
  bool has_volume() const { return has_volume_; }
  /// Those with a price on a wanted day.
  const std::vector<std::string>& symbols() const { return symbols_; }

  /// Starts reading the stocks of `stream_symbols`, which are sorted and must outlive the file.
  void open(const std::vector<std::string>& stream_symbols);
  /// Moves `record` on; false after the last.
  bool advance();
  const Record& record() const { return record_; }

  double progress() const;
  std::uint64_t rows_without_prices() const { return rows_without_prices_; }
  Input input() const { return {is_intraday() ? "bars" : "daily", file().name(), sha256_, notes_}; }

 private:
  bool read_record();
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

  const std::vector<std::string>* stream_symbols_ = nullptr;
  std::vector<std::optional<market::StockId>> stream_stocks_;  // By the file's own numbers.
  std::optional<Entries> entries_;                             // Empty once they are all read.
  bool day_is_wanted_ = false;
  Record record_;
  std::vector<Record> sorted_;
  std::size_t sorted_given_ = 0;
  std::uint64_t rows_without_prices_ = 0;
  std::string sha256_;
};

}  // namespace indaba::files
