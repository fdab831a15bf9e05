#include "report/page.hpp"

#include "analysis/verdict.hpp"
#include "base/wording.hpp"
#include "frame.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::Outcome;

std::vector<Frame::Figure> key_figures(const analysis::Analysis& analysis) {
  const std::string none = "not testable";
  const auto& account = analysis.track("account")->performance;
  const Frame::Figure earned{"paper account's return", base::signed_percent(account.total_return)};
  const Frame::Figure drawdown{"its deepest drawdown", base::percent(account.max_drawdown)};
  if (analysis.cost_aware) {
    const auto& edge = analysis.account_edge.result;
    return {earned,
            drawdown,
            {"its Sharpe ratio, over cash",
             account.sharpe && analysis.account.traded() ? two_decimals(*account.sharpe) : none},
            {"p-value of beating cash", edge ? base::probability(edge->p_value) : none}};
  }
  const auto& test = analysis.test(analysis::Series::all_steps, analysis::Costs::after).result;
  return {
      earned,
      drawdown,
      {"model's return after costs", base::signed_percent(analysis.track("net")->performance.total_return)},
      {"p-value of its arbitrage", test ? base::probability(test->p_value) : none}};
}

}  // namespace

std::string page(const analysis::Analysis& analysis) {
  const auto [outcome, headline, findings] = verdict_of(analysis);
  return whole_page(
      {.name = analysis.name,
       .subject = describe_run(analysis),
       .tone = outcome == Outcome::loses                   ? "bad"
               : outcome == Outcome::statistical_arbitrage ? "good"
                                                           : "doubtful",
       .headline = headline,
       .figures = key_figures(analysis),
       .findings = findings,
       .notes = analysis.notes,
       .sections = {{"wealth", "Wealth", wealth_section(analysis)},
                    {"policy", "Policy", policy_section(analysis)},
                    {"costs", "Costs", account_section(analysis)},
                    {"rules", "Rules alone", rules_alone_section(analysis)},
                    {"arbitrage", "Arbitrage", arbitrage_section(analysis)},
                    {"overfitting", "Overfitting", overfitting_section(analysis)},
                    {"experts", "Experts", experts_section(analysis)},
                    {"maps", "Maps", maps_section(analysis)},
                    {"universe", "Universe", universe_section(analysis)},
                    {"data", "Data", data_section(analysis)},
                    {"look-ahead", "Look-ahead", look_ahead_section(analysis)}},
       .footer = fmt::format(", seed {}. The figures are in analysis.json.", analysis.options.min_t.seed)});
}

}  // namespace indaba::report
