#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "engine/standing.hpp"
#include "market/events.hpp"
#include "model/step.hpp"

namespace indaba::analysis {

/// A row of pnl.csv with its row of account.csv. The step has no weights.
struct BookedStep {
  model::Step step;
  engine::Statement account;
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
  std::optional<market::Date> ruined_on;  ///< From then on the account's wealth is 0.
};

/// Compounds steps into days. Deposits and withdrawals are no part of the account's wealth.
class DailyRecorder {
 public:
  void add(const model::Step& step, const engine::Statement& account);
  DailyWealth finish() &&;

 private:
  void close_day();

  DailyWealth daily_;
  std::optional<market::Date> date_;
  double gross_ = 1;
  double net_ = 1;
  double look_ahead_ = 1;
  double cash_ = 1;
  engine::Standing standing_;
};

DailyWealth daily_wealth(std::span<const BookedStep> steps);

/// The model and the account after the last step.
engine::Standing standing_after(std::span<const BookedStep> steps);

/// What to set aside for a model on this stream, as the engine reckons it.
double memory_for(const model::Settings& settings, std::span<const market::Event> events);

/// By StockId, each stock's symbol when it entered the stream.
std::vector<std::string> first_symbols(std::span<const market::Event> events);

/// How many of a run's `dates`, which are not empty, make a year. For daily data that is the calendar's mean
/// over the run's years. Weekly or monthly dates, or those of a calendar that follows the data, set their own
/// pace.
double periods_per_year(const market::Calendar& calendar, std::span<const market::Date> dates);

}  // namespace indaba::analysis
