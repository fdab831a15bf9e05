#include "analysis/rules_alone.hpp"

#include <cmath>
#include <numeric>

#include <fmt/core.h>

#include "stats/descriptive.hpp"
#include "stats/performance.hpp"

namespace indaba::analysis {
namespace {

/// The market then explains about half of the variance.
constexpr double kCorrelationOfAMarketBet = 0.7;

/// Returns its daily profits after costs.
std::vector<double> add_rule(RulesAlone& alone, const SoloRecord& record, bool reversed,
                             std::span<const double> market) {
  const double sign = reversed ? -1 : 1;
  const auto days = static_cast<double>(market.size());
  std::vector<double> gross(market.size()), net(market.size());
  for (std::size_t day = 0; day < market.size(); ++day) {
    gross[day] = sign * record.gross[day];
    net[day] = gross[day] - record.cost[day];
  }
  RuleAlone rule{record.rule,
                 reversed,
                 stats::wealth_of(gross).back() - 1,
                 stats::wealth_of(net).back() - 1,
                 record.traded / days,
                 sign * record.net_exposure / days};
  rule.break_even_per_unit = rule.market_correlation = stats::NotTestable{"the rule never traded"};
  if (record.traded > 0) {
    rule.break_even_per_unit = std::accumulate(gross.begin(), gross.end(), 0.0) / record.traded;
    rule.market_correlation = stats::correlation(gross, market);
  }
  alone.edges.names.push_back(rule.name());
  alone.rules.push_back(std::move(rule));
  return net;
}

}  // namespace

bool RuleAlone::follows_the_market() const {
  return market_correlation && std::abs(*market_correlation) >= kCorrelationOfAMarketBet;
}

RulesAlone judge_rules(std::span<const SoloRecord> records, std::span<const double> market,
                       const stats::SpaOptions& options, double level, const stats::ForEach& for_each) {
  RulesAlone alone{.edges = {.level = level}};
  std::vector<std::vector<double>> profits;
  for (const auto& record : records) {
    for (const bool reversed : {false, true}) profits.push_back(add_rule(alone, record, reversed, market));
  }
  const auto& result = alone.edges.result =
      stats::test_spa(stats::Matrix::of_columns(profits), options, for_each);
  for (std::size_t i = 0; i < alone.rules.size(); ++i) {
    alone.rules[i].t = result ? result->trials[i].t : stats::NotTestable{result.reason()};
    alone.rules[i].adjusted_p_value =
        result ? result->trials[i].adjusted_p_value : stats::NotTestable{result.reason()};
  }
  return alone;
}

std::string describe_market_bet(const RuleAlone& rule) {
  return fmt::format("{} is in effect {} the market (correlation {:.2f})", rule.name(),
                     *rule.market_correlation > 0 ? "long" : "short", *rule.market_correlation);
}

}  // namespace indaba::analysis
