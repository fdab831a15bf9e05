#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>
#include <vector>

#include "text/stamp.hpp"

namespace indaba::files {

/// Finds which of the accepted orders a file's entries are in, by striking out those that they break.
class RowOrder {
 public:
  /// The likelier first.
  enum Kind : std::uint8_t {
    oldest_first,
    newest_first,
    by_stock_oldest_first,
    by_stock_newest_first,
    by_day_then_stock,
    kKinds,
  };

  /// `stocks_apart` is for stocks side by side with dates of their own, whose entries interleave anyhow.
  explicit RowOrder(bool stocks_apart) : stocks_apart_(stocks_apart) {}

  /// Returns false if no order is left. `step` is the time since the stock's previous entry, if it has one.
  bool see(std::uint32_t stock, market::Date date, std::int64_t ordinal,
           const std::optional<std::int64_t>& step) {
    if (only_oldest_first_) return std::exchange(last_ordinal_, ordinal) <= ordinal;
    return strike_out(stock, date, ordinal, step);
  }

  Kind kind() const;
  std::string_view description() const;

 private:
  bool strike_out(std::uint32_t stock, market::Date date, std::int64_t ordinal,
                  const std::optional<std::int64_t>& step);

  bool stocks_apart_;
  std::array<bool, kKinds> possible_{true, true, true, true, true};
  bool only_oldest_first_ = false;
  bool started_ = false;
  std::uint32_t last_stock_ = 0;
  std::int64_t last_ordinal_ = 0;
  market::Date last_date_;
  std::vector<market::Date> last_date_of_stock_;
};

}  // namespace indaba::files
