#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "analysis/ranking.hpp"
#include "analysis/windows.hpp"
#include "base/wording.hpp"

namespace indaba::analysis {
namespace {

constexpr std::size_t kFailuresNamed = 3;

using base::signed_percent;

bool account_beat_cash(const Ranking::Row& row) {
  return row.account_traded && row.account_return > row.cash_return;
}

std::string on_deflation(const Ranking& ranking) {
  const auto& deflated = ranking.deflated_sharpe;
  if (!deflated) return "not testable: " + deflated.reason();
  return fmt::format("{}, the chance that the winner truly beats the {:.2f} that luck would give",
                     base::probability(deflated->probability),
                     deflated->expected_best * std::sqrt(ranking.days_per_year));
}

std::string on_walk_forward(const Ranking& ranking) {
  if (!ranking.walk_forward) return "not testable: " + ranking.walk_forward.reason();
  const auto& curve = *ranking.walk_forward;
  return fmt::format("{} from {}, choosing each {} and paying {} to switch; the winner in hindsight {}{}",
                     signed_percent(curve.followed.performance.total_return),
                     market::format_date(ranking.dates[curve.folds.front().first]),
                     kFoldLengthNames.at(static_cast<std::size_t>(ranking.fold)),
                     base::percent(curve.switching_cost()),
                     signed_percent(curve.hindsight.performance.total_return),
                     curve.cash.empty() ? "" : ", and cash " + signed_percent(curve.cash.back() - 1));
}

std::string on_winners_account(const Ranking::Row& winner) {
  if (!winner.account_traded) return "it never traded";
  if (winner.ruined_on) return "-100%, " + remark_on(winner);
  return fmt::format("{}, and cash {}", signed_percent(winner.account_return),
                     signed_percent(winner.cash_return));
}

}  // namespace

std::string describe(const Ranking& ranking) {
  return fmt::format("{} ranked by the Sharpe ratio of {} returns{}, over {} from {} to {}",
                     base::counted(ranking.rows.size(), "trial"),
                     kMeasureNames.at(static_cast<std::size_t>(ranking.measure)),
                     ranking.measure == Measure::account ? " in excess of cash" : "",
                     base::counted(ranking.dates.size(), "day"), market::format_date(ranking.dates.front()),
                     market::format_date(ranking.dates.back()));
}

std::string headline_of(const Ranking& ranking) {
  if (std::ranges::none_of(ranking.rows, &Ranking::Row::traded)) return "No trial ever traded.";
  if (!ranking.edges.result) return "Whether any trial beats cash is not testable.";
  const auto found = ranking.edges.found().size();
  if (found == 0) return "No trial beats cash by more than luck, once all are counted.";
  const auto earned = std::ranges::count_if(ranking.rows, [&ranking](const Ranking::Row& row) {
    return row.adjusted_p_value && *row.adjusted_p_value <= ranking.edges.level && account_beat_cash(row);
  });
  if (earned == 0) return "The model of some trials passes the test, but none of their accounts beats cash.";
  if (ranking.measure != Measure::account) {
    return fmt::format("The model passes the test in {}, and the account beats cash in {} of those.",
                       base::counted(found, "trial"), earned);
  }
  return fmt::format("{} {} cash by more than luck, with all counted.", base::counted(earned, "trial"),
                     earned == 1 ? "beats" : "beat");
}

std::vector<VerdictLine> findings_of(const Ranking& ranking) {
  const std::string whose = ranking.measure == Measure::account ? "" : "in the model alone, ";
  auto edges = ranking.edges;
  for (auto& name : edges.names) name.insert(0, "trial ");
  std::vector<VerdictLine> findings{
      {"Any edge", (ranking.edges.result ? whose : "") + describe(edges, "trial", "cash")},
      {"Walk-forward", (ranking.walk_forward ? whose : "") + on_walk_forward(ranking)},
      {"Winner's account", on_winners_account(ranking.rows.front())},
      {"Overfitting", describe(ranking.overfitting)},
      {"Deflated Sharpe", on_deflation(ranking)}};
  const auto count = [&](const char* topic, std::size_t trials) {
    if (trials > 0) findings.push_back({topic, base::counted(trials, "trial")});
  };
  count("Never traded", std::ranges::count(ranking.rows, false, &Ranking::Row::traded));
  count("Account ruined",
        std::ranges::count_if(ranking.rows, [](const auto& row) { return row.ruined_on.has_value(); }));
  if (!ranking.idle_keys.empty())
    findings.push_back(
        {"No effect", fmt::format("varying {} changed no result", fmt::join(ranking.idle_keys, " or "))});
  for (const auto& failure :
       std::span(ranking.failures).first(std::min(kFailuresNamed, ranking.failures.size()))) {
    findings.push_back({fmt::format("Trial {} failed", failure.trial + 1), failure.reason});
  }
  if (ranking.failures.size() > kFailuresNamed) count("Failed in all", ranking.failures.size());
  return findings;
}

std::string remark_on(const Ranking::Row& row) {
  if (row.ruined_on) return "ruined on " + market::format_date(*row.ruined_on);
  if (!row.traded) return "never traded";
  return row.account_traded ? "" : "account never traded";
}

}  // namespace indaba::analysis
