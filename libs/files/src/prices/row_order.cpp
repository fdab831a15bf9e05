#include "prices/row_order.hpp"

#include <algorithm>

namespace indaba::files {

bool RowOrder::strike_out(std::uint32_t stock, market::Date date, std::int64_t ordinal,
                          const std::optional<std::int64_t>& step) {
  if (stock >= last_date_of_stock_.size()) last_date_of_stock_.resize(stock + 1);
  if (started_) {
    const bool came_back = step && stock != last_stock_ && !stocks_apart_;
    const bool forward = step.value_or(0) >= 0;
    const bool backward = step.value_or(0) <= 0;
    possible_[oldest_first] &= ordinal >= last_ordinal_;
    possible_[newest_first] &= ordinal <= last_ordinal_;
    possible_[by_stock_oldest_first] &= forward && !came_back;
    possible_[by_stock_newest_first] &= backward && !came_back;
    possible_[by_day_then_stock] &=
        forward && date >= last_date_ && !(came_back && date == last_date_of_stock_[stock]);
  }
  started_ = true;
  last_stock_ = stock;
  last_ordinal_ = ordinal;
  last_date_ = last_date_of_stock_[stock] = date;
  only_oldest_first_ = possible_[oldest_first] && std::ranges::count(possible_, true) == 1;
  return kind() != kKinds;
}

RowOrder::Kind RowOrder::kind() const {
  return static_cast<Kind>(std::ranges::find(possible_, true) - possible_.begin());
}

std::string_view RowOrder::description() const {
  constexpr std::array<std::string_view, kKinds> kDescriptions{
      "oldest first", "newest first", "sorted by stock", "sorted by stock, newest first",
      "sorted by day, then by stock"};
  return kDescriptions.at(kind());
}

}  // namespace indaba::files
