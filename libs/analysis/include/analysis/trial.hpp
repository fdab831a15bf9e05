#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/books.hpp"
#include "analysis/workers.hpp"
#include "engine/engine_settings.hpp"

namespace indaba::analysis {

/// How often a walk-forward chooses again. Folds follow the calendar, so more data never moves one.
enum class FoldLength { week, month, quarter, year };
inline constexpr std::array<std::string_view, 4> kFoldLengthNames{"week", "month", "quarter", "year"};

/// Weeks start on Mondays.
bool in_one_fold(market::Date one, market::Date other, FoldLength length);

/// What was held after a close, as fractions of wealth. They follow the trial's symbols, and may stop short.
struct Holdings {
  market::Date date;
  std::vector<double> model;
  std::vector<double> account;
};

/// What a sweep keeps of one backtest.
struct Trial {
  std::string failure;  ///< Why it could not be run, if so.
  DailyWealth daily;    ///< Without look_ahead.
  bool account_traded = false;
  double cost_per_unit = 0;  ///< The account's linear costs.

  std::vector<std::string> symbols;  ///< By the names that they had when the data began.
  std::vector<Holdings> holdings;    ///< At the end of each month, and of each week if `weekly`.
  bool weekly = false;
};

/// Backtests settings that share their experts, each as `indaba replay` would. An InputError becomes their
/// failure.
std::vector<Trial> run_trials(const std::vector<engine::Settings>& settings,
                              std::span<const market::Event> events, bool weekly, Workers& workers);

}  // namespace indaba::analysis
