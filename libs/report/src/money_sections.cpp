#include "base/wording.hpp"
#include "markup/chart.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::Analysis;
using base::percent;
using base::signed_percent;

/// A track looks the same in every chart, and differs from its neighbours without colour too.
struct Look {
  const char* track;
  Mark mark;
  Colour colour;
};
constexpr Look kGrossLook{"gross", Mark::line, kBlue}, kNetLook{"net", Mark::line, kRed},
    kAccountLook{"account", Mark::dashed, kInk};

Chart wealth_chart(const Analysis& analysis, const char* id, const char* title,
                   const std::vector<Look>& looks) {
  Chart chart{id, title, {"Date", Unit::date}, {"Wealth, from 1", Unit::wealth}};
  for (const auto& [key, mark, colour] : looks) {
    if (const auto* track = analysis.track(key)) {
      chart.layers.push_back(
          {track->label, mark, colour, {through_time(analysis.daily.dates, track->wealth, 1)}});
    }
  }
  return chart;
}

Chart drawdown_chart(const Analysis& analysis) {
  Chart chart{
      "drawdown", "Drawdown", {"Date", Unit::date}, {"Change from the highest close so far", Unit::fraction}};
  for (const auto& [key, mark, colour] : {kGrossLook, kNetLook, kAccountLook}) {
    const auto& track = *analysis.track(key);
    auto falls = stats::drawdowns_of(track.wealth);
    for (double& fall : falls) fall = -fall;
    chart.layers.push_back({track.label, mark, colour, {through_time(analysis.daily.dates, falls, 0)}});
  }
  return chart;
}

Table performance_table(const Analysis& analysis) {
  Table table{"Performance", {"", "Return", "A year", "Volatility", "Sharpe", "Drawdown"}};
  for (const auto& track : analysis.tracks) {
    const auto& figures = track.performance;
    table.rows.push_back({track.label, signed_percent(figures.total_return),
                          figure_or_reason(figures.annual_return, signed_percent),
                          figure_or_reason(figures.annual_volatility, percent),
                          track.key == "cash" ? Html("–") : figure_or_reason(figures.sharpe, two_decimals),
                          percent(figures.max_drawdown)});
  }
  return table;
}

std::string bcrp_holdings(const Analysis& analysis) {
  if (!analysis.benchmarks) return "The benchmarks are not testable: " + analysis.benchmarks.reason() + ".";
  const auto& bcrp = analysis.benchmarks->bcrp;
  if (!bcrp) return "The BCRP is not testable: " + bcrp.reason() + ".";
  std::string holdings;
  for (std::size_t asset = 0; asset < bcrp->weights.size(); ++asset) {
    if (bcrp->weights[asset] < 0.0005) continue;
    holdings += fmt::format("{} {} {}", holdings.empty() ? "" : ",", percent(bcrp->weights[asset]),
                            asset < analysis.universe.size() ? analysis.universe[asset] : "cash");
  }
  return fmt::format(
      "The best constant rebalanced portfolio (BCRP) and the best stock are picked in hindsight, and no "
      "benchmark pays costs. The BCRP holds{}.",
      holdings);
}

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
           {"Cost at which profit vanishes",
            analysis.gains_before_costs() ? figure_or_reason(costs.break_even_per_unit, base::basis_points)
                                          : Html("no profit")}}};
}

Table bridge_table(const analysis::AccountBridge& bridge) {
  return {"From the model to the paper account",
          {"", "Sum of steps"},
          {{"Model's profit before costs", signed_percent(bridge.model_gross)},
           {"Later fills, whole shares, limits", signed_percent(bridge.execution)},
           {"Spread", signed_percent(bridge.spread)},
           {"Commission", signed_percent(bridge.commission)},
           {"Impact", signed_percent(bridge.impact)},
           {"Transfer tax", signed_percent(bridge.tax)},
           {"Borrowing fees", signed_percent(bridge.borrowing)},
           {"Interest", signed_percent(bridge.interest)},
           {Html::of("<b>Account's profit</b>"), Html::of("<b>{}</b>", signed_percent(bridge.account))}}};
}

Html account_remarks(const Analysis& analysis) {
  Html remarks;
  if (!analysis.account_traded()) remarks += paragraph("The paper account never traded.");
  if (!analysis.commands.empty()) remarks += paragraph(describe(analysis.commands));
  return remarks;
}

}  // namespace

Html wealth_section(const Analysis& analysis) {
  auto benchmarks = wealth_chart(analysis, "benchmarks", "Against the benchmarks",
                                 {{"best_stock", Mark::dotted, kPurple},
                                  {"bcrp", Mark::dashed, kGreen},
                                  {"bcrp_of_draws", Mark::dotted, kGreen},
                                  {"equal_weight", Mark::dashed, kOrange},
                                  {"cash", Mark::dotted, kGrey},
                                  kGrossLook,
                                  kNetLook});
  benchmarks.caption = bcrp_holdings(analysis);
  const auto own =
      wealth_chart(analysis, "strategy", "Before and after costs", {kGrossLook, kNetLook, kAccountLook});
  return section(
      "wealth", "Wealth",
      side_by_side(render(own) + render(benchmarks)) + render(drawdown_chart(analysis)) +
          render(performance_table(analysis)) +
          paragraph(fmt::format("Figures are from daily closes, at {:.0f} trading days a year. Sharpe "
                                "ratios are annual, and in excess of cash.",
                                analysis.days_per_year)));
}

Html costs_section(const Analysis& analysis) {
  return section(
      "costs", "Costs and the paper account",
      paragraph(
          "The model trades at the very price that prompted it, and pays the paper's costs. The account "
          "follows it in whole shares, a bar later, within its limits, and pays what a real one would. "
          "Each line adds up the steps' shares of wealth, so that the lines add up too. That makes the "
          "totals differ from the compound returns above.") +
          side_by_side(render(model_costs_table(analysis)) + render(bridge_table(analysis.bridge))) +
          account_remarks(analysis));
}

Html look_ahead_section(const Analysis& analysis) {
  auto chart =
      wealth_chart(analysis, "look-ahead-wealth", "Wealth with and without a look ahead", {kGrossLook});
  chart.layers.push_back({"look_ahead, which cannot be earned",
                          Mark::dashed,
                          kPurple,
                          {through_time(analysis.daily.dates, analysis.daily.look_ahead, 1)}});
  return section(
      "look-ahead", "Not real: the look-ahead curve",
      paragraph(
          "This curve credits each new portfolio with the returns that it was chosen from, as the code "
          "published with the paper does. To earn it you would have to trade before the prices that "
          "prompt the trade are known. It is here for comparison with the paper, and enters no verdict.") +
          render(chart));
}

}  // namespace indaba::report
