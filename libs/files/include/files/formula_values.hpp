#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "formula/graph.hpp"

namespace indaba::files {

/// A formula's values at one bar.
struct FormulaRow {
  const market::Session& session;
  std::optional<market::Timestamp> bar_end;  ///< Empty with daily data alone.
  std::span<const std::string> symbols;
  std::span<const double> values;  ///< By symbol; NaN where undefined.
  double progress = 0;             ///< The share of the data that has been read.
};

/// Evaluates a formula on every stock of the configured data: at each bar of the trading window, afresh each
/// morning, or with daily data alone in one run. Returns what was inferred, repaired and doubted, one plain
/// line each. Throws InputError, and for a mistake in the formula does so before any price is read.
std::vector<std::string> evaluate_formula(const formula::Formula& expression, formula::Lookbacks lookbacks,
                                          config::Config config,
                                          const std::function<void(const FormulaRow&)>& on_row);

}  // namespace indaba::files
