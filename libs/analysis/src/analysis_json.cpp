#include "analysis/json.hpp"
#include "analysis/verdict.hpp"
#include "json_values.hpp"

namespace indaba::analysis {
namespace {

Json verdict_json(const Analysis& analysis) {
  const auto verdict = verdict_of(analysis);
  return {{"outcome", name_of(verdict.outcome)},
          {"headline", verdict.headline},
          {"judges", analysis.cost_aware ? "account" : "model"},
          {"findings", json_of(verdict.findings)},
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

Json account_json(const Analysis& analysis) {
  const auto& [standing, gap, cash_return, excess] = analysis.account;
  return {{"model_gross", gap.model_gross},
          {"execution", gap.execution()},
          {"spread", gap.spread},
          {"commission", gap.commission},
          {"impact", gap.impact},
          {"tax", gap.tax},
          {"borrowing", gap.borrowing},
          {"interest", gap.interest},
          {"account", gap.account},
          {"model_cost", gap.model_cost},
          {"traded", gap.traded},
          {"paid_per_unit", json_of(paid_per_unit(gap))},
          {"cash_return", cash_return},
          {"unit", analysis.unit.code},
          {"capital", analysis.capital},
          {"deposits", standing.account.deposits},
          {"equity", standing.account.equity},
          {"ruined_on", json_of(standing.ruined_on)},
          {"stuck", analysis.stuck}};
}

Json sampled_dates_json(const Analysis& analysis, const std::vector<std::size_t>& days) {
  Json dates = Json::array();
  for (const auto day : days) dates.push_back(market::format_date(analysis.daily.dates[day]));
  return dates;
}

Json rules_json(const RulesAlone& alone) {
  Json rules = Json::array();
  for (const auto& rule : alone.rules) {
    rules.push_back({{"rule", rule.rule},
                     {"reversed", rule.reversed},
                     {"gross_return", rule.gross_return},
                     {"net_return", rule.net_return},
                     {"daily_turnover", rule.daily_turnover},
                     {"break_even_per_unit", json_of(rule.break_even_per_unit)},
                     {"net_exposure", rule.net_exposure},
                     {"market_correlation", json_of(rule.market_correlation)},
                     {"t", json_of(rule.t)},
                     {"adjusted_p_value", json_of(rule.adjusted_p_value)}});
  }
  return {{"spa", json_of(alone.edges)}, {"rules", rules}};
}

Json policy_json(const Analysis& analysis) {
  if (!analysis.cost_aware) return {{"kind", "paper"}};
  const auto history_json = [&analysis](const PolicyHistory& history) {
    Json theta{{"dates", sampled_dates_json(analysis, history.days)}};
    Json leverage{{"daily", history.daily_leverage}, {"account", history.account_leverage}};
    for (const auto& rule : history.rules) {
      theta["daily"][rule.name] = rule.daily_theta;
      if (analysis.intraday) theta["intraday"][rule.name] = rule.intraday_theta;
    }
    if (analysis.intraday) leverage["intraday"] = history.intraday_leverage;
    return Json{{"explanation", history.explanation}, {"theta", theta}, {"leverage", leverage}};
  };
  const auto& cost = *analysis.assumed_cost;
  return {{"kind", "cost_aware"},
          {"assumed_per_unit", cost.assumed},
          {"paid_per_unit", json_of(cost.paid)},
          {"costs_far_apart", cost.far_apart()},
          {"spa", json_of(analysis.account_edge)},
          {"history", json_of(analysis.policy, history_json)}};
}

Json spells_json(const std::vector<Spell>& spells) {
  Json json = Json::array();
  for (const auto& spell : spells) {
    json.push_back({{"symbol", spell.symbol},
                    {"joined", market::format_date(spell.joined)},
                    {"joined_for", spell.joined_for},
                    {"left", json_of(spell.left)},
                    {"left_for", spell.left ? Json(spell.left_for) : Json{}}});
  }
  return json;
}

Json commands_json(const std::vector<OperatorAction>& log) {
  Json json = Json::array();
  for (const auto& action : log) {
    json.push_back({{"command", store::name_of(action.kind)},
                    {"given_at", action.given_at},
                    {"date", json_of(action.date)},
                    {"amount", action.amount},
                    {"differences", action.differences}});
  }
  return json;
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
          {"dates", sampled_dates_json(analysis, population.days)},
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
                   {"account", account_json(analysis)},
                   {"benchmarks", benchmarks_json(analysis)},
                   {"statarb", min_t},
                   {"overfitting",
                    {{"windows", windows.windows},
                     {"window_days", windows.window_days},
                     {"gross", json_of(windows.before_costs)},
                     {"net", json_of(windows.after_costs)}}},
                   {"rules_alone", json_of(analysis.rules_alone, rules_json)},
                   {"policy", policy_json(analysis)},
                   {"membership", json_of(analysis.membership, spells_json)},
                   {"commands", commands_json(analysis.operator_log)},
                   {"wealth", wealth},
                   {"population", population_json(analysis)}});
}

}  // namespace indaba::analysis
