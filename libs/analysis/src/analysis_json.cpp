#include "analysis/json.hpp"
#include "analysis/verdict.hpp"
#include "json_values.hpp"

namespace indaba::analysis {
namespace {

Json verdict_json(const Analysis& analysis) {
  const auto verdict = verdict_of(analysis);
  Json findings = Json::array();
  for (const auto& [topic, text] : verdict.findings) findings.push_back({{"topic", topic}, {"text", text}});
  return {{"outcome", name_of(verdict.outcome)},
          {"headline", verdict.headline},
          {"findings", findings},
          {"notes", analysis.notes}};
}

Json benchmarks_json(const Analysis& analysis) {
  if (!analysis.benchmarks) return not_testable(analysis.benchmarks.reason());
  const auto portfolio = [](const Benchmark& benchmark) {
    return Json{{"wealth", benchmark.wealth.back()}, {"weights", benchmark.weights}};
  };
  const auto& benchmarks = *analysis.benchmarks;
  Json best_stock = portfolio(benchmarks.best_stock);
  best_stock["symbol"] = analysis.universe[benchmarks.best_stock_index];
  return {{"bcrp", json_of(benchmarks.bcrp, portfolio)},
          {"bcrp_of_draws", json_of(benchmarks.bcrp_of_draws, portfolio)},
          {"equal_weight", portfolio(benchmarks.equal_weight)},
          {"best_stock", best_stock}};
}

Json costs_json(const TradingCosts& costs) {
  return {{"gross", costs.gross},
          {"direct", costs.cost.direct},
          {"spread", costs.cost.spread},
          {"impact", costs.cost.impact},
          {"total", costs.cost.total()},
          {"traded", json_of(costs.traded)},
          {"daily_turnover", json_of(costs.daily_turnover)},
          {"paid_per_unit", json_of(costs.paid_per_unit)},
          {"break_even_per_unit", json_of(costs.break_even_per_unit)}};
}

Json bridge_json(const AccountBridge& bridge) {
  return {{"model_gross", bridge.model_gross}, {"execution", bridge.execution}, {"spread", bridge.spread},
          {"commission", bridge.commission},   {"impact", bridge.impact},       {"tax", bridge.tax},
          {"borrowing", bridge.borrowing},     {"interest", bridge.interest},   {"account", bridge.account},
          {"model_cost", bridge.model_cost},   {"traded", bridge.traded}};
}

Json summary_json(const stats::Summary& summary) {
  return {{"mean", summary.mean()},
          {"deviation", summary.deviation()},
          {"least", summary.least()},
          {"greatest", summary.greatest()}};
}

Json map_json(const ExpertMap& scored) {
  return json_of(scored.map, [&scored](const stats::LatentMap& map) {
    std::vector<double> x, y;
    for (const auto& point : map.points) {
      x.push_back(point.x);
      y.push_back(point.y);
    }
    return Json{{"explained", map.explained},
                {"silhouette_by_cluster", json_of(scored.silhouette_by_cluster)},
                {"silhouette_by_rule", json_of(scored.silhouette_by_rule)},
                {"x", x},
                {"y", y}};
  });
}

Json population_json(const Analysis& analysis) {
  if (!analysis.population) return not_testable(analysis.population.reason());
  const auto& population = *analysis.population;
  std::vector<market::Date> dates;
  dates.reserve(population.days.size());
  for (const auto day : population.days) dates.push_back(analysis.daily.dates[day]);
  Json rules = Json::array(), experts = Json::array();
  for (const auto& rule : population.rules) {
    rules.push_back({{"rule", rule.rule},
                     {"experts", rule.terminal_wealth.count()},
                     {"terminal_wealth", summary_json(rule.terminal_wealth)},
                     {"mean_rank", rule.mean_rank},
                     {"daily_profit", summary_json(rule.daily_profit)},
                     {"mean_wealth", rule.mean_wealth}});
  }
  for (const auto& expert : population.experts) {
    const auto wealth = population.wealth.row(experts.size());
    experts.push_back({{"rule", expert.rule},
                       {"cluster", expert.cluster},
                       {"n1", expert.n1},
                       {"n2", expert.n2},
                       {"wealth", std::vector(wealth.begin(), wealth.end())}});
  }
  return {{"size", population.size},
          {"dates", json_of(dates)},
          {"rules", rules},
          {"autoencoder", map_json(analysis.autoencoder)},
          {"principal_components", map_json(analysis.principal_components)},
          {"experts", experts}};
}

}  // namespace

std::string to_json(const Analysis& analysis) {
  Json performance, min_t, wealth{{"dates", json_of(analysis.daily.dates)}};
  for (const auto& track : analysis.tracks) {
    performance[track.key] = json_of(track.performance);
    wealth[track.key] = track.wealth;
  }
  wealth["look_ahead"] = analysis.daily.look_ahead;
  for (const auto& [series, costs, test] : analysis.tests) {
    min_t[name_of(series)][costs == Costs::before ? "gross" : "net"][test.model.name] = json_of(test);
  }
  const auto& windows = analysis.windows;
  return document({{"verdict", verdict_json(analysis)},
                   {"run",
                    {{"universe", analysis.universe},
                     {"intraday", analysis.intraday},
                     {"days", analysis.daily.dates.size()},
                     {"days_per_year", analysis.days_per_year},
                     {"steps", analysis.steps},
                     {"steps_skipped", analysis.options.skip},
                     {"steps_tested", analysis.steps_tested},
                     {"seed", analysis.options.min_t.seed}}},
                   {"performance", performance},
                   {"costs", costs_json(analysis.costs)},
                   {"account", bridge_json(analysis.bridge)},
                   {"benchmarks", benchmarks_json(analysis)},
                   {"statarb", min_t},
                   {"overfitting",
                    {{"windows", windows.windows},
                     {"window_days", windows.window_days},
                     {"gross", json_of(windows.before_costs)},
                     {"net", json_of(windows.after_costs)}}},
                   {"wealth", wealth},
                   {"population", population_json(analysis)}});
}

}  // namespace indaba::analysis
