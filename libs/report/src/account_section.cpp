#include "base/wording.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::Analysis;
using base::percent;
using base::signed_percent;

Table model_costs_table(const Analysis& analysis) {
  const auto& costs = analysis.costs;
  return {"The model's costs",
          {"", "Sum of steps"},
          {{"Profit before costs", signed_percent(costs.gross)},
           {"Direct costs", signed_percent(-costs.cost.direct)},
           {"Spread", signed_percent(-costs.cost.spread)},
           {"Impact", signed_percent(-costs.cost.impact)},
           {Html::of("<b>Profit after costs</b>"),
            Html::of("<b>{}</b>", signed_percent(costs.gross - costs.cost.total()))},
           {"Turnover a day", figure_or_reason(costs.daily_turnover, percent)},
           {"Cost for each unit traded", figure_or_reason(costs.paid_per_unit, base::basis_points)},
           {"Cost at which it breaks even",
            analysis.gains_before_costs() ? figure_or_reason(costs.break_even_per_unit, base::basis_points)
                                          : Html("no profit")}}};
}

Table gap_table(const Analysis& analysis) {
  const auto& gap = analysis.account.gap;
  Table table{
      "From the model to the paper account",
      {"", "Sum of steps"},
      {{"Model's profit before costs", signed_percent(gap.model_gross)},
       {"Later fills, whole shares, limits", signed_percent(gap.execution())},
       {"Spread", signed_percent(gap.spread)},
       {"Commission", signed_percent(gap.commission)},
       {"Impact", signed_percent(gap.impact)},
       {"Transfer tax", signed_percent(gap.tax)},
       {"Borrowing fees", signed_percent(gap.borrowing)},
       {"Interest", signed_percent(gap.interest)},
       {Html::of("<b>Account's profit</b>"), Html::of("<b>{}</b>", signed_percent(gap.account))},
       {"Paid for each unit traded", figure_or_reason(analysis::paid_per_unit(gap), base::basis_points)}}};
  if (analysis.assumed_cost)
    table.rows.push_back({"Assumed by the policy", base::basis_points(analysis.assumed_cost->assumed)});
  return table;
}

Table money_table(const Analysis& analysis) {
  const auto& account = analysis.account.standing.account;
  const auto money = [&analysis](double amount) { return market::money(amount, analysis.unit); };
  const double costs = account.spread + account.commission + account.impact + account.tax + account.borrowing;
  Table table{"The account in money", {"", "Amount"}, {{"Capital at the start", money(analysis.capital)}}};
  if (account.deposits != 0) table.rows.push_back({"Deposits less withdrawals", money(account.deposits)});
  table.rows.insert(table.rows.end(),
                    {{"Profit on positions, with dividends",
                      money(account.equity - analysis.capital - account.deposits + costs - account.interest)},
                     {"Costs and fees", money(0 - costs)},
                     {"Interest", money(account.interest)},
                     {Html::of("<b>Equity at the end</b>"), Html::of("<b>{}</b>", money(account.equity))}});
  return table;
}

Html operator_table(const std::vector<analysis::OperatorAction>& log) {
  constexpr std::size_t kMostInView = 12;
  if (log.empty()) return {};
  Table table{"What the operator did", {"Market day", "Command"}, {}, Table::Cells::words};
  for (const auto& action : log) {
    Html what = fmt::format("{} at {}", action.what, action.given_at);
    for (const auto& line : action.differences) what += Html::of("<br><code>{}</code>", line);
    table.rows.push_back({action.date ? market::format_date(*action.date) : "–", what});
  }
  return log.size() > kMostInView ? folded(base::counted(log.size(), "command"), render(table))
                                  : render(table);
}

Html remarks(const Analysis& analysis) {
  Html html;
  if (!analysis.account.traded()) html += paragraph("The paper account never traded.");
  if (const auto& standing = analysis.account.standing; standing.ruined_on) {
    html += note(fmt::format("Ruin: {}. A sum of steps can pass -100%, but a return cannot.",
                             engine::describe_ruin(standing, analysis.unit)));
  }
  if (analysis.assumed_cost && analysis.assumed_cost->far_apart())
    html += note(describe_difference(*analysis.assumed_cost));
  for (const auto& line : analysis.stuck) html += note(line + ".");
  return html;
}

}  // namespace

Html account_section(const Analysis& analysis) {
  return section(
      "costs", "Costs and the paper account",
      paragraph(fmt::format(
          "The model trades at the very price that prompted it, and pays {}. The account "
          "follows it in whole shares, a bar later, within its limits, and pays what a real one would. "
          "Each line adds up the steps' shares of wealth, so that the lines add up too. That makes the "
          "totals differ from the compound returns above.",
          analysis.cost_aware ? "the cost that its policy assumes" : "the paper's costs")) +
          side_by_side(Html::of("<div>{}{}</div>", render(model_costs_table(analysis)),
                                render(money_table(analysis))) +
                       render(gap_table(analysis))) +
          remarks(analysis) + operator_table(analysis.operator_log));
}

}  // namespace indaba::report
