#pragma once

#include <span>
#include <vector>

#include "config/config.hpp"
#include "engine/records.hpp"
#include "market/events.hpp"
#include "model/step.hpp"

namespace indaba::analysis {

/// A row of pnl.csv with its row of account.csv. The step has no weights.
struct BookedStep {
  model::Step step;
  engine::Statement account;

  /// On the exchange's calendar.
  market::Date date() const { return std::chrono::floor<std::chrono::days>(step.time + step.utc_offset); }
};

/// The steps that `indaba replay` would book for these events, from the learner and the account alone.
std::vector<BookedStep> backtest(const config::Config& config, std::span<const market::Event> events);

/// Wealth after each day's last step, from 1.
struct DailyWealth {
  std::vector<market::Date> dates;
  std::vector<double> gross;
  std::vector<double> net;
  std::vector<double> account;
  std::vector<double> cash;
  std::vector<double> look_ahead;
};

DailyWealth daily_wealth(std::span<const BookedStep> steps, double capital);

/// The mean over the calendar years from that of `first` to that of `last`.
double trading_days_per_year(const market::Calendar& calendar, market::Date first, market::Date last);

}  // namespace indaba::analysis
