#include "warned_days.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <fmt/format.h>

#include "base/wording.hpp"
#include "mend/findings.hpp"

namespace indaba::analysis {
namespace {

using mend::Problem;

/// Each leaves a move in the prices that may never have happened.
constexpr std::array kFalseMoves{
    Problem::jump, Problem::split_not_in_prices, Problem::dividend_not_in_prices, Problem::absurd_dividend,
    Problem::gap,  Problem::close_outside_bars};

/// Its place among the days traded, if it concerns a stock that was a member at the time.
std::optional<std::size_t> day_of(const DataFindings::Case& warning, const Analysis& analysis) {
  const auto date = market::parse_date(warning.time.substr(0, std::string_view{"2024-01-08"}.size()));
  const auto& dates = analysis.daily.dates;
  if (!date || *date < dates.front() || *date > dates.back()) return std::nullopt;
  // A leaver may be held until it next trades, so any time after it first joined counts.
  const auto had_joined = [&](const Spell& spell) {
    return spell.symbol == warning.symbol && spell.joined <= *date;
  };
  const bool matters = analysis.membership ? std::ranges::any_of(*analysis.membership, had_joined)
                                           : std::ranges::count(analysis.universe, warning.symbol) > 0;
  if (!matters) return std::nullopt;
  return std::ranges::lower_bound(dates, *date) - dates.begin();
}

std::string split_by(const std::set<std::size_t>& days, const std::vector<double>& wealth) {
  const auto returns = stats::returns_of(wealth);
  double on_those = 1, on_others = 1;
  for (std::size_t day = 0; day < returns.size(); ++day)
    (days.contains(day) ? on_those : on_others) *= 1 + returns[day];
  auto text = fmt::format("{} then and {} on the other days", base::signed_percent(on_those - 1),
                          base::signed_percent(on_others - 1));
  if (on_those <= 1 || wealth.back() <= 1) return text;
  const auto share = on_others <= 1 ? "all" : base::percent(std::log(on_those) / std::log(wealth.back()));
  return fmt::format("{}, so {} of its profit is in doubt", text, share);
}

}  // namespace

std::optional<std::string> doubt_from_warnings(const Analysis& analysis) {
  const auto& warnings = analysis.data.warnings;
  std::set<std::size_t> days;
  std::vector<std::string> kinds;
  bool some_are_unlisted = false;
  for (const auto problem : kFalseMoves) {
    const auto& info = mend::info(problem);
    std::size_t listed = 0;
    std::vector<const DataFindings::Case*> cases;
    for (const auto& warning : warnings.cases) {
      if (warning.kind != info.name) continue;
      ++listed;
      if (const auto day = day_of(warning, analysis)) {
        days.insert(*day);
        cases.push_back(&warning);
      }
    }
    const auto counted = std::ranges::find(warnings.counts, info.name, &DataFindings::Count::kind);
    some_are_unlisted = some_are_unlisted || (counted != warnings.counts.end() && counted->count > listed);
    if (!cases.empty())
      kinds.push_back(fmt::format("{} ({}, first {} {})", info.summary, cases.size(), cases.front()->symbol,
                                  cases.front()->time));
  }
  if (days.empty()) return std::nullopt;
  return fmt::format(
      "warnings on {}{} could have made a false profit: {}; the account made {}; the model, before costs, {}",
      some_are_unlisted ? "at least " : "", base::counted(days.size(), "day"), fmt::join(kinds, "; "),
      split_by(days, analysis.daily.account), split_by(days, analysis.daily.gross));
}

}  // namespace indaba::analysis
