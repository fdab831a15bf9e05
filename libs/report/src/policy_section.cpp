#include <algorithm>
#include <cmath>

#include "markup/chart.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::Analysis;
using analysis::PolicyHistory;

Chart leverage_chart(const Analysis& analysis) {
  const auto& policy = *analysis.policy;
  Chart chart{"leverage",
              "Leverage",
              {"Date", Unit::date},
              {"Longs plus shorts, as a share of wealth", Unit::fraction, {0, 1}}};
  const auto add = [&](const char* label, Mark mark, Colour colour, const std::vector<double>& leverage) {
    chart.layers.push_back({label, mark, colour, {through_time(analysis.daily.dates, leverage, 0)}});
  };
  add("Daily book", Mark::line, kBlue, policy.daily_leverage);
  if (analysis.intraday)
    add("Intraday book, the day's highest", Mark::line, kOrange, policy.intraday_leverage);
  add("Paper account, at the close", Mark::dotted, kInk, policy.account_leverage);
  chart.caption =
      "A book's leverage counts its cash too, and is at most 100%. At 0 no forecast has beaten the cost.";
  return chart;
}

/// Each rule has its own chart, all on one scale, with the strongest at the end first.
Html theta_charts(const Analysis& analysis) {
  const auto& policy = *analysis.policy;
  std::vector<market::Date> dates;
  dates.reserve(policy.days.size());
  for (const auto day : policy.days) dates.push_back(analysis.daily.dates[day]);
  stats::Summary range;
  for (const auto& rule : policy.rules) {
    for (const auto* thetas : {&rule.daily_theta, &rule.intraday_theta}) {
      for (const double theta : *thetas) range.add(theta);
    }
  }
  auto rules = policy.rules;
  std::ranges::sort(rules, {}, [](const PolicyHistory::Rule& rule) {
    return std::pair{-std::max(std::abs(rule.daily_theta.back()), std::abs(rule.intraday_theta.back())),
                     rule.name};
  });
  Html charts;
  for (const auto& [name, daily, intraday] : rules) {
    Chart chart{.id = "theta-" + name,
                .title = name,
                .x = {"Date", Unit::date},
                .y = {"θ", Unit::number, {range.least(), range.greatest()}},
                .layers = {{"Daily", Mark::line, kBlue, {through_time(dates, daily, 0)}}},
                .guides = {{"", Mark::dotted, kInk, 0, true}},
                .shape = Chart::Shape::small};
    if (analysis.intraday)
      chart.layers.push_back({"Intraday", Mark::line, kOrange, {through_time(dates, intraday, 0)}});
    charts += render(chart);
  }
  return Html::of("<h3>Each rule's θ through time</h3>\n<div class=\"multiples\">\n{}</div>\n", charts);
}

}  // namespace

Html policy_section(const Analysis& analysis) {
  constexpr auto kTitle = "What the policy learned";
  if (!analysis.cost_aware) return {};
  if (!analysis.policy) return section("policy", kTitle, paragraph(not_testable(analysis.policy.reason())));
  Html content = paragraph(
      "The cost-aware policy learns how much return each rule forecasts: its θ. It trusts a rule above 0 and "
      "fades one below, and trades a stock only when the rules together forecast more than the cost. At the "
      "end of the run:");
  Html lines;
  for (const auto& line : analysis.policy->explanation) lines += Html::of("<li>{}.</li>\n", line);
  content += Html::of("<ul class=\"lines\">\n{}</ul>\n", lines);
  return section("policy", kTitle, content + render(leverage_chart(analysis)) + theta_charts(analysis));
}

}  // namespace indaba::report
