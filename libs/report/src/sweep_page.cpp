#include <algorithm>
#include <map>
#include <utility>

#include "base/wording.hpp"
#include "frame.hpp"
#include "heat_map.hpp"
#include "markup/chart.hpp"
#include "report/page.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::Ranking;

constexpr std::size_t kRowsInView = 25;
constexpr std::size_t kMostRowsListed = 1000;

std::string settings_of(const Ranking& ranking, const std::vector<std::string>& values) {
  std::string text;
  for (std::size_t axis = 0; axis < values.size(); ++axis) {
    text += fmt::format("{}{} = {}", axis == 0 ? "" : ", ", ranking.axes[axis].key, values[axis]);
  }
  return text;
}

Html ranked_rows(const Ranking& ranking, const char* caption, std::size_t first, std::size_t end) {
  Table table{caption, {"Rank", "Trial"}};
  for (const auto& axis : ranking.axes) table.headings.push_back(axis.key);
  table.headings.insert(table.headings.end(),
                        {"Sharpe", "Adjusted p", "Drawdown", "Gross", "Net", "Account"});
  for (auto place = first; place < std::min(end, ranking.rows.size()); ++place) {
    const auto& row = ranking.rows[place];
    const auto remark = remark_on(row);
    auto& cells =
        table.rows.emplace_back(std::vector<Html>{std::to_string(place + 1), std::to_string(row.trial + 1)});
    cells.insert(cells.end(), row.values.begin(), row.values.end());
    cells.insert(cells.end(), {figure_or_dash(row.performance.sharpe, two_decimals),
                               figure_or_dash(row.adjusted_p_value, base::probability),
                               base::percent(row.performance.max_drawdown),
                               base::signed_percent(row.gross_return), base::signed_percent(row.net_return),
                               (remark.empty() ? Html() : Html::of("<mark>{}</mark> ", remark)) +
                                   base::signed_percent(row.account_return)});
  }
  return render(table);
}

Html failures_table(const Ranking& ranking) {
  if (ranking.failures.empty()) return {};
  Table table{"Left out", {"Trial", "Settings", "Reason"}, {}, Table::Cells::words};
  for (const auto& [trial, values, reason] :
       std::span(ranking.failures).first(std::min(kMostRowsListed, ranking.failures.size()))) {
    table.rows.push_back({std::to_string(trial + 1), settings_of(ranking, values), reason});
  }
  return folded(base::counted(ranking.failures.size(), "trial") + " could not be run", render(table));
}

Html ranking_section(const Ranking& ranking) {
  Html content = paragraph(
                     "A trial's adjusted p-value is the chance that luck alone would make one of all these "
                     "trials look as "
                     "good. Gross and net are the model's returns before and after costs, at the very prices "
                     "that prompted its "
                     "trades. The account fills a bar later, and earns interest.") +
                 ranked_rows(ranking, "The best trials", 0, kRowsInView);
  if (ranking.rows.size() > kRowsInView) {
    content += folded(
        ranking.rows.size() > kMostRowsListed ? "The next best; sweep.csv has all" : "The other trials",
        ranked_rows(ranking, "The trials after those", kRowsInView, kMostRowsListed));
  }
  return section("ranking", "The ranking", content + failures_table(ranking));
}

Html heat_section(const Ranking& ranking) {
  return section(
      "heat", "The Sharpe ratio across the grid",
      paragraph("Blue is above 0, and orange below. A real edge spreads over neighbouring settings; a "
                "lone bright cell is more likely luck.") +
          heat_maps(ranking));
}

Table folds_table(const Ranking& ranking) {
  std::map<std::size_t, const Ranking::Row*> rows;
  for (const auto& row : ranking.rows) rows[row.trial] = &row;
  Table table{"Each change of trial", {"From", "Trial", "Settings", "Cost"}, {}, Table::Cells::words};
  std::optional<std::size_t> held;
  for (const auto& fold : ranking.walk_forward->folds) {
    if (std::exchange(held, fold.trial) == fold.trial) continue;
    table.rows.push_back({market::format_date(ranking.dates[fold.first]), std::to_string(fold.trial + 1),
                          settings_of(ranking, rows.at(fold.trial)->values),
                          base::basis_points(fold.switch_cost)});
  }
  return table;
}

Html walk_forward_section(const Ranking& ranking) {
  const auto text =
      paragraph(fmt::format("At the start of each {}, the walk-forward takes the trial with the best Sharpe "
                            "ratio on the days before, and "
                            "pays the account's linear costs to trade into its holdings. The winner in "
                            "hindsight was chosen with days that "
                            "nobody had yet seen.{}",
                            analysis::kFoldLengthNames.at(static_cast<std::size_t>(ranking.fold)),
                            ranking.measure == analysis::Measure::account
                                ? ""
                                : " Both curves are the model's, which no account could earn in full."));
  constexpr auto kTitle = "Choosing from the past, and in hindsight";
  if (!ranking.walk_forward)
    return section("walk", "The walk-forward", text + no_chart(kTitle, ranking.walk_forward.reason()));

  const auto& curve = *ranking.walk_forward;
  const auto dates = std::span(ranking.dates).subspan(curve.folds.front().first);
  const auto winner = fmt::format("Trial {}, the winner in hindsight", ranking.rows.front().trial + 1);
  Chart chart{"walk-forward",
              kTitle,
              {"Date", Unit::date},
              {"Wealth, from 1", Unit::wealth},
              {{"Walk-forward", Mark::line, kBlue, {through_time(dates, curve.followed.wealth, 1)}},
               {winner, Mark::dashed, kOrange, {through_time(dates, curve.hindsight.wealth, 1)}}}};
  if (!curve.cash.empty())
    chart.layers.push_back({"Cash", Mark::dotted, kGrey, {through_time(dates, curve.cash, 1)}});
  const auto table = performance_table({performance_row("Walk-forward", curve.followed.performance),
                                        performance_row(winner, curve.hindsight.performance)});
  const auto summary = fmt::format("{}, with {} of trial", base::counted(curve.folds.size(), "fold"),
                                   base::counted(curve.switches(), "change"));
  return section("walk", "The walk-forward",
                 text + render(chart) + render(table) + folded(summary, render(folds_table(ranking))));
}

Html pbo_section(const Ranking& ranking) {
  return section(
      "overfitting", "Backtest overfitting",
      paragraph("Each split picks the best trial on half of the days, and ranks it on the other half. The "
                "probability of backtest overfitting (PBO) is how often it lands in the worse half: 50% is "
                "chance. A low PBO says that the trials differ consistently, not that any of them gains.") +
          overfitting_charts(ranking.overfitting, {.id = "trials", .trial = "trial", .period = "day"}));
}

std::vector<Frame::Figure> key_figures(const Ranking& ranking) {
  const std::string none = "not testable";
  const auto& sharpe = ranking.rows.front().performance.sharpe;
  const bool earns_interest =
      ranking.walk_forward && !ranking.walk_forward->cash.empty() && ranking.walk_forward->cash.back() != 1;
  const auto cash =
      earns_interest ? "; cash " + base::signed_percent(ranking.walk_forward->cash.back() - 1) : "";
  const std::string whose = ranking.measure == analysis::Measure::account ? "account" : "model";
  return {
      {fmt::format("best {}'s Sharpe ratio", whose), sharpe ? two_decimals(*sharpe) : none},
      {"p-value of any edge", ranking.edges.result ? base::probability(ranking.edges.result->p_value) : none},
      {fmt::format("{}'s walk-forward{}", whose, cash),
       ranking.walk_forward ? base::signed_percent(ranking.walk_forward->followed.performance.total_return)
                            : none},
      {"probability of overfitting", ranking.overfitting ? base::percent(ranking.overfitting->pbo) : none}};
}

}  // namespace

std::string page(const Ranking& ranking) {
  const bool earned = ranking.measure == analysis::Measure::account && !ranking.edges.found().empty();
  return whole_page({.name = "Sweep",
                     .subject = describe(ranking),
                     .tone = earned ? "good" : "doubtful",
                     .headline = headline_of(ranking),
                     .figures = key_figures(ranking),
                     .findings = findings_of(ranking),
                     .sections = {{"ranking", "Ranking", ranking_section(ranking)},
                                  {"heat", "Heat map", heat_section(ranking)},
                                  {"walk", "Walk-forward", walk_forward_section(ranking)},
                                  {"overfitting", "Overfitting", pbo_section(ranking)}},
                     .footer = ". The figures are in sweep.json."});
}

}  // namespace indaba::report
