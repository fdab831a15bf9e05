#include "analysis/warned_days.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include <fmt/format.h>

#include "base/wording.hpp"
#include "mend/findings.hpp"

namespace indaba::analysis {
namespace {

using mend::Problem;

/// Each leaves a move in the prices that may never have happened.
constexpr std::array kFalseMoves{Problem::jump,
                                 Problem::split_not_in_prices,
                                 Problem::dividend_not_in_prices,
                                 Problem::absurd_dividend,
                                 Problem::gap,
                                 Problem::close_outside_bars,
                                 Problem::bar_unit,
                                 Problem::field_unit};

/// Words that mark the warnings about whole files after which any day's profit may be false.
constexpr auto kUndatedDoubts =
    std::to_array<std::string_view>({"dividends are left out", "in data.actions that have no prices",
                                     "data.stamp is", "check market.calendar"});

const DataFindings& findings_like(Problem problem, const DataRecord& data) {
  return mend::info(problem).is_repair ? data.repairs : data.warnings;
}

std::size_t count_of(Problem problem, const DataRecord& data) {
  const auto& counts = findings_like(problem, data).counts;
  const auto counted = std::ranges::find(counts, mend::info(problem).name, &DataFindings::Count::kind);
  return counted == counts.end() ? 0 : counted->count;
}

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
  std::set<std::size_t> days;
  std::vector<std::string> kinds;
  bool some_are_unlisted = false;
  for (const auto problem : kFalseMoves) {
    const auto& info = mend::info(problem);
    std::size_t listed = 0;
    std::vector<const DataFindings::Case*> cases;
    std::map<std::string, std::size_t> last_days;
    for (const auto& warning : findings_like(problem, analysis.data).cases) {
      if (warning.kind != info.name) continue;
      ++listed;
      const auto day = day_of(warning, analysis);
      if (!day) continue;
      // While a flip lasts, the moves are the same in either unit.
      const auto [last, is_first] = last_days.try_emplace(warning.symbol, *day);
      if (problem == Problem::bar_unit && !is_first && *day <= std::exchange(last->second, *day) + 1)
        continue;
      days.insert(*day);
      cases.push_back(&warning);
    }
    some_are_unlisted = some_are_unlisted || count_of(problem, analysis.data) > listed;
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

std::optional<std::string> doubt_from_warnings(const std::filesystem::path& folder) {
  Run run = read_manifest(folder);
  if (std::ranges::none_of(kFalseMoves, [&run](Problem problem) { return count_of(problem, run.data) > 0; }))
    return std::nullopt;
  Analysis analysis;
  analysis.daily = daily_wealth(read_steps(folder, run.config.account.capital));
  analysis.universe = std::move(run.universe);
  analysis.data = std::move(run.data);
  analysis.membership = stats::NotTestable{"the events were not read"};
  return doubt_from_warnings(analysis);
}

std::vector<std::string> undated_doubts(const DataRecord& data) {
  auto doubts = data.warnings.general;
  std::erase_if(doubts, [](const std::string& warning) {
    return std::ranges::none_of(kUndatedDoubts, [&warning](std::string_view words) {
      return warning.find(words) != std::string::npos;
    });
  });
  return doubts;
}

}  // namespace indaba::analysis
