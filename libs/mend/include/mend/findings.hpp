#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace indaba::mend {

enum class Problem : std::uint8_t {
  exchange_shut,
  filler,
  bar_unit,
  field_unit,
  absurd_field,
  missing_field,
  outside_range,
  duplicate,
  outside_hours,
  late,
  jump,
  split_not_in_prices,
  gap,
  stopped,
  close_outside_bars,
  unmatched_stock,
  no_official_close,
  no_bars,
  short_day,
  missing_day,
  dividend_not_in_prices,
  absurd_dividend,
  after_delisting,
};

struct ProblemInfo {
  Problem problem;
  std::string_view name;  ///< Stable, for run.json, logs and metrics.
  bool is_repair;         ///< The data was changed. Otherwise it is a warning.
  std::string_view summary;
};

/// In the order of the enumeration.
inline constexpr auto kProblems = std::to_array<ProblemInfo>({
    {Problem::exchange_shut, "exchange_shut", true, "rows dropped on days the exchange was shut"},
    {Problem::filler, "filler", true, "daily rows dropped for having one price and no volume"},
    {Problem::bar_unit, "bar_unit", true, "bars converted between cents and rand"},
    {Problem::field_unit, "field_unit", true, "single prices converted between cents and rand"},
    {Problem::absurd_field, "absurd_field", true, "absurd opens, highs or lows replaced"},
    {Problem::missing_field, "missing_field", true, "bars with a blank open, high, low or volume filled in"},
    {Problem::outside_range, "outside_range", true, "ranges widened to hold the open and close"},
    {Problem::duplicate, "duplicate", true, "exact duplicates dropped"},
    {Problem::outside_hours, "outside_hours", false, "rows outside trading hours, in no bar"},
    {Problem::late, "late", false, "reports that came after their bar was complete"},
    {Problem::jump, "jump", false, "large jumps, left as they are"},
    {Problem::split_not_in_prices, "split_not_in_prices", false,
     "declared splits that the prices do not show, not applied"},
    {Problem::gap, "gap", false, "long gaps in a stock's trading"},
    {Problem::stopped, "stopped", false, "stocks that stopped trading"},
    {Problem::close_outside_bars, "close_outside_bars", false,
     "official closes well outside their day's bars"},
    {Problem::unmatched_stock, "unmatched_stock", false, "stocks in only one of the bars and the daily data"},
    {Problem::no_official_close, "no_official_close", false, "days with bars but no official close"},
    {Problem::no_bars, "no_bars", false, "days with official closes but no bars"},
    {Problem::short_day, "short_day", false, "days whose bars end early"},
    {Problem::missing_day, "missing_day", false, "trading days missing for every stock"},
    {Problem::dividend_not_in_prices, "dividend_not_in_prices", false,
     "large dividends that the prices do not show, not applied"},
    {Problem::absurd_dividend, "absurd_dividend", false,
     "dividends that cannot be in the prices' unit, not applied"},
    {Problem::after_delisting, "after_delisting", false, "rows from a stock's delisting on, in no bar"},
});

constexpr const ProblemInfo& info(Problem problem) { return kProblems[static_cast<std::size_t>(problem)]; }

/// One repair or warning.
struct Finding {
  Problem problem = Problem::exchange_shut;
  std::string symbol;  ///< Empty if it is about a whole day.
  std::string time;    ///< A date, or the exchange's time with its offset.
  std::string place;   ///< `file:line`; empty for a feed, or if no one row is at fault.
  std::string detail;

  /// The stock, the time and the detail.
  std::string without_place() const;
  /// All of it in one line.
  std::string message() const;
};

/// Counts every repair and warning, and keeps the first few of each kind.
class Findings {
 public:
  using Listener = std::function<void(const Finding&)>;

  explicit Findings(std::size_t kept_of_each_kind) : kept_of_each_kind_(kept_of_each_kind) {}

  /// The listener hears of every finding from now on, kept or not.
  void listen(Listener listener) { listener_ = std::move(listener); }

  /// Calls `describe` for the Finding only if it will be kept or heard.
  template <class Describe>
  void note(Problem problem, Describe describe) {
    const bool keep = ++counts_[static_cast<std::size_t>(problem)] <= kept_of_each_kind_;
    if (keep) kept_.push_back(describe());
    if (listener_) listener_(keep ? kept_.back() : describe());
  }

  std::uint64_t count(Problem problem) const { return counts_[static_cast<std::size_t>(problem)]; }
  /// In the order found.
  const std::vector<Finding>& kept() const { return kept_; }

 private:
  std::size_t kept_of_each_kind_;
  std::array<std::uint64_t, kProblems.size()> counts_{};
  std::vector<Finding> kept_;
  Listener listener_;
};

}  // namespace indaba::mend
