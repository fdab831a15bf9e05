#include <algorithm>
#include <utility>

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

Table tracks_table(const Analysis& analysis) {
  constexpr std::size_t kSharpeColumn = 4;
  std::vector<std::vector<Html>> rows;
  for (const auto& track : analysis.tracks) {
    rows.push_back(performance_row(track.label, track.performance));
    if (track.key == "cash") rows.back()[kSharpeColumn] = "–";
  }
  return performance_table(rows);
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
      "benchmark pays costs. The BCRP holds{}.{}",
      holdings,
      members_ever_change(analysis) ? " A stock's share waits in cash while it is no member, and equal "
                                      "weights are bought afresh at each change of members."
                                    : "");
}

/// Where the operator changed the settings, or moved money.
std::vector<Guide> operator_guides(const Analysis& analysis) {
  using Kind = store::Command::Kind;
  std::vector<Guide> guides;
  for (const auto kind : {Kind::change, Kind::transfer}) {
    std::string label = kind == Kind::change ? "Change of settings" : "Deposit or withdrawal";
    for (const auto& action : analysis.operator_log) {
      if (action.kind != kind || !action.date) continue;
      const auto day = std::clamp(*action.date, analysis.daily.dates.front(), analysis.daily.dates.back());
      guides.push_back({std::exchange(label, ""), Mark::dotted, kind == Kind::change ? kPurple : kOrange,
                        static_cast<double>(day.time_since_epoch().count())});
    }
  }
  return guides;
}

}  // namespace

std::vector<Html> performance_row(const std::string& label, const stats::Performance& figures) {
  return {label,
          signed_percent(figures.total_return),
          figure_or_reason(figures.annual_return, signed_percent),
          figure_or_reason(figures.annual_volatility, percent),
          figure_or_reason(figures.sharpe, two_decimals),
          percent(figures.max_drawdown)};
}

Table performance_table(std::vector<std::vector<Html>> rows) {
  return {"Performance", {"", "Return", "A year", "Volatility", "Sharpe", "Drawdown"}, std::move(rows)};
}

Html wealth_section(const Analysis& analysis) {
  auto benchmarks = wealth_chart(analysis, "benchmarks", "Against the benchmarks",
                                 {{"best_stock", Mark::dotted, kPurple},
                                  {"bcrp", Mark::dashed, kGreen},
                                  {"bcrp_of_draws", Mark::dotted, kGreen},
                                  {"equal_weight", Mark::dashed, kOrange},
                                  {"cash", Mark::dotted, kGrey},
                                  kNetLook,
                                  kAccountLook});
  benchmarks.caption = bcrp_holdings(analysis);
  auto own = wealth_chart(analysis, "strategy", "The model and the account",
                          {kGrossLook, kNetLook, kAccountLook, {"cost_aware_account", Mark::dashed, kGreen}});
  if (analysis.daily.cash.back() != 1)
    own.layers.push_back(
        {"Cash", Mark::dotted, kGrey, {through_time(analysis.daily.dates, analysis.daily.cash, 1)}});
  own.guides = operator_guides(analysis);
  own.caption = "The model's wealth is in excess of cash. An account also earns interest.";
  return section(
      "wealth", "Wealth",
      side_by_side(render(own) + render(benchmarks)) + render(drawdown_chart(analysis)) +
          render(tracks_table(analysis)) +
          paragraph(fmt::format("Figures are from daily closes, at {:.0f} trading days a year. Sharpe "
                                "ratios are annual, and in excess of cash.",
                                analysis.days_per_year)));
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
