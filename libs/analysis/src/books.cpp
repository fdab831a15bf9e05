#include "analysis/books.hpp"

#include <algorithm>
#include <bitset>

#include "engine/engine.hpp"
#include "model/memory.hpp"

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

void DailyRecorder::add(const model::Step& step, const engine::Statement& account) {
  if (!date_) standing_ = engine::Standing(account.capital);
  if (date_ && *date_ != step.date()) close_day();
  date_ = step.date();
  gross_ *= std::max(1 + step.gross, 0.0);
  net_ *= std::max(1 + step.net, 0.0);
  look_ahead_ *= std::max(1 + step.look_ahead, 0.0);
  cash_ = step.cash_index;
  standing_.add(step, account);
}

void DailyRecorder::close_day() {
  daily_.dates.push_back(*date_);
  daily_.gross.push_back(gross_);
  daily_.net.push_back(net_);
  daily_.account.push_back(standing_.account_wealth());
  daily_.cash.push_back(cash_);
  daily_.look_ahead.push_back(look_ahead_);
}

DailyWealth DailyRecorder::finish() && {
  if (date_) close_day();
  daily_.ruined_on = standing_.ruined_on;
  return std::move(daily_);
}

DailyWealth daily_wealth(std::span<const BookedStep> steps) {
  DailyRecorder recorder;
  for (const auto& [step, account] : steps) recorder.add(step, account);
  return std::move(recorder).finish();
}

engine::Standing standing_after(std::span<const BookedStep> steps) {
  engine::Standing standing(steps.empty() ? 1 : steps.front().account.capital);
  for (const auto& [step, account] : steps) standing.add(step, account);
  return standing;
}

double memory_for(const model::Settings& settings, std::span<const market::Event> events) {
  const auto& start = std::get<market::StreamStart>(events.front());
  return 2 * model::memory_needed(settings, start.symbols.size(), start.intraday);
}

std::vector<std::string> first_symbols(std::span<const market::Event> events) {
  auto symbols = std::get<market::StreamStart>(events.front()).symbols;
  for (const auto& event : events) {
    if (const auto* open = std::get_if<market::DayOpen>(&event)) {
      for (const auto& listing : open->listings) symbols.push_back(listing.symbol);
    }
  }
  return symbols;
}

double periods_per_year(const market::Calendar& calendar, std::span<const market::Date> dates) {
  constexpr double kDaysInYear = 365.25;
  constexpr std::chrono::days kLongestWeekend{4};
  const market::Date first = dates.front();
  const market::Date last = dates.back();
  const std::size_t steps = dates.size() - 1;
  std::size_t long_steps = 0;
  std::bitset<7> weekdays;
  for (std::size_t day = 0; day < dates.size(); ++day) {
    long_steps += day > 0 && dates[day] - dates[day - 1] > kLongestWeekend ? 1 : 0;
    weekdays.set(std::chrono::weekday{dates[day]}.c_encoding());
  }
  if (long_steps * 2 > steps || (calendar.follows_the_data() && steps > 0)) {
    const double pace =
        static_cast<double>(steps) * kDaysInYear / static_cast<double>((last - first).count());
    // A short run may span no weekend.
    return std::min(pace, static_cast<double>(weekdays.count()) * kDaysInYear / 7);
  }
  const int from{std::chrono::year_month_day{first}.year()}, to{std::chrono::year_month_day{last}.year()};
  return calendar.trading_days(market::make_date(from, 1, 1), market::make_date(to, 12, 31)) /
         (to - from + 1.0);
}

}  // namespace indaba::analysis
