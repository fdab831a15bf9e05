#include "analysis/account_record.hpp"

#include <algorithm>

#include "stats/performance.hpp"

namespace indaba::analysis {

AccountRecord account_record(std::span<const BookedStep> steps, std::size_t warm_up_steps) {
  AccountRecord record{standing_after(steps)};
  record.gap = record.standing.gap.since(standing_after(steps.first(warm_up_steps)).gap);
  // Interest runs from the account's first decision.
  if (warm_up_steps < steps.size())
    record.cash_return = steps.back().step.cash_index / steps[warm_up_steps].step.cash_index - 1;

  const auto first_fill =
      std::ranges::find_if(steps, [](const BookedStep& booked) { return booked.account.turnover > 0; });
  if (first_fill == steps.end()) return record;
  const auto daily = daily_wealth(steps);
  record.excess = stats::excess_returns(stats::returns_of(daily.account), stats::returns_of(daily.cash));
  const auto idle_days = std::ranges::find(daily.dates, first_fill->step.date()) - daily.dates.begin();
  record.excess.erase(record.excess.begin(), record.excess.begin() + idle_days);
  return record;
}

}  // namespace indaba::analysis
