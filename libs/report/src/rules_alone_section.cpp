#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/wording.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::RuleAlone;
using analysis::RulesAlone;

/// By t where there is one, and else by return.
std::vector<RuleAlone> strongest_first(const RulesAlone& alone) {
  auto rules = alone.rules;
  std::ranges::sort(rules, {}, [](const RuleAlone& rule) {
    return std::tuple{rule.t ? -*rule.t : HUGE_VAL, -rule.net_return, rule.name()};
  });
  return rules;
}

Html remark_on(const RuleAlone& rule) {
  if (rule.daily_turnover == 0) return Html::of(" <mark>never traded</mark>");
  if (!rule.follows_the_market()) return {};
  return Html::of(" <mark>{} the market</mark>", *rule.market_correlation > 0 ? "long" : "short");
}

Table rules_table(const RulesAlone& alone) {
  Table table{"Every rule, as it is and reversed",
              {"Rule", "Before costs", "After costs", "Turnover a day", "Break-even cost", "Net long",
               "Market correlation", "t", "Adjusted p"}};
  for (const auto& rule : strongest_first(alone)) {
    const bool found = rule.adjusted_p_value && *rule.adjusted_p_value <= alone.edges.level && *rule.t > 0;
    const auto p_value = figure_or_dash(rule.adjusted_p_value, base::probability);
    table.rows.push_back({Html(rule.name()) + remark_on(rule), base::signed_percent(rule.gross_return),
                          base::signed_percent(rule.net_return), base::percent(rule.daily_turnover),
                          figure_or_dash(rule.break_even_per_unit, base::basis_points),
                          fmt::format("{}%", std::lround(100 * rule.net_exposure)),
                          figure_or_dash(rule.market_correlation, two_decimals),
                          figure_or_dash(rule.t, two_decimals),
                          found ? Html::of("<b>{}</b>", p_value) : p_value});
  }
  return table;
}

Html formulas_table(const std::vector<formula::OwnRule>& rules) {
  if (rules.empty()) return {};
  Table table{"Your own rules", {"Rule", "Formulas"}, {}, Table::Cells::words};
  for (const auto& rule : rules) {
    Html lines;
    const auto add = [&lines](const char* key, const std::string& text) {
      if (!text.empty()) lines += Html::of("<div><code>{} = {}</code></div>", key, text);
    };
    add("buy", rule.buy);
    add("sell", rule.sell);
    add("score", rule.score);
    add("n", fmt::to_string(fmt::join(rule.n, ", ")));
    add("n2", fmt::to_string(fmt::join(rule.n2, ", ")));
    table.rows.push_back({rule.name, lines});
  }
  return render(table);
}

}  // namespace

Html rules_alone_section(const analysis::Analysis& analysis) {
  constexpr auto kTitle = "Each rule, traded alone";
  if (!analysis.rules_alone)
    return section("rules", kTitle, paragraph(not_testable(analysis.rules_alone.reason())));
  const auto& alone = *analysis.rules_alone;
  Html content = paragraph(
      "A rule holds the mean of its experts' controls, filled at the next open, and pays the account's "
      "spread, "
      "commission and tax, but no impact. Returns are in excess of cash. The adjusted p-value is the chance "
      "that "
      "luck alone would make one of all these look as good.");
  content += paragraph(fmt::format("Result: {}.", describe(alone.edges, "rule", "cash after costs")));
  for (const auto& rule : alone.rules) {
    if (rule.reversed || !rule.follows_the_market()) continue;
    content += note(describe_market_bet(rule) +
                    ", so its return says how the market did, and little about the rule.");
  }
  return section("rules", kTitle, content + render(rules_table(alone)) + formulas_table(analysis.own_rules));
}

}  // namespace indaba::report
