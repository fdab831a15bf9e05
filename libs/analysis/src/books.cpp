#include "analysis/books.hpp"

#include <algorithm>

#include "engine/engine.hpp"

namespace indaba::analysis {

std::vector<BookedStep> backtest(const config::Config& config, std::span<const market::Event> events) {
  engine::Engine engine(config::engine_settings(config));
  std::vector<BookedStep> booked;
  booked.reserve(events.size());
  for (const auto& event : events) {
    for (const auto& decision : engine.apply(event).decisions) {
      booked.push_back({decision.step, decision.account});
      booked.back().step.weights = {};
    }
  }
  return booked;
}

DailyWealth daily_wealth(std::span<const BookedStep> steps, double capital) {
  DailyWealth daily;
  double gross = 1, net = 1, look_ahead = 1;
  for (std::size_t i = 0; i < steps.size(); ++i) {
    const auto& [step, account] = steps[i];
    gross *= std::max(1 + step.gross, 0.0);
    net *= std::max(1 + step.net, 0.0);
    look_ahead *= std::max(1 + step.look_ahead, 0.0);
    if (i + 1 < steps.size() && steps[i + 1].date() == steps[i].date()) continue;
    daily.dates.push_back(steps[i].date());
    daily.gross.push_back(gross);
    daily.net.push_back(net);
    daily.account.push_back(account.equity / capital);
    daily.cash.push_back(step.cash_index);
    daily.look_ahead.push_back(look_ahead);
  }
  return daily;
}

double trading_days_per_year(const market::Calendar& calendar, market::Date first, market::Date last) {
  const int from{std::chrono::year_month_day{first}.year()}, to{std::chrono::year_month_day{last}.year()};
  return calendar.trading_days(market::make_date(from, 1, 1), market::make_date(to, 12, 31)) /
         (to - from + 1.0);
}

}  // namespace indaba::analysis
