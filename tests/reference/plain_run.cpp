#include "reference/plain_run.hpp"

#include "reference/plain_formulas.hpp"

namespace indaba::reference {
namespace {

void add_strategies(std::vector<Strategy>& strategies, const std::string& rule,
                    const std::vector<int>& shorts, const std::vector<int>& longs, bool in_pairs) {
  for (const int n1 : shorts) {
    if (!in_pairs) strategies.push_back({rule, n1, 0});
    for (const int n2 : longs) {
      if (in_pairs && n2 > n1) strategies.push_back({rule, n1, n2});
    }
  }
}

bool uses(const OwnRule& rule, const std::string& lookback) {
  return std::ranges::any_of(std::vector{rule.buy, rule.sell, rule.score}, [&](const std::string& formula) {
    return !formula.empty() && parse_formula(formula).mentions(lookback);
  });
}

/// The bought stocks share a half in proportion to their loads, and the sold ones minus a half.
Vector controls_from_calls(const std::vector<Call>& calls, const Vector& loads) {
  Vector bought(calls.size());
  Vector sold(calls.size());
  for (std::size_t i = 0; i < calls.size(); ++i) {
    if (calls[i] == Call::buy) bought[i] = loads[i];
    if (calls[i] == Call::sell) sold[i] = loads[i];
  }
  bought = unit(bought, 0);
  sold = unit(sold, 0);
  Vector h(calls.size());
  for (std::size_t i = 0; i < h.size(); ++i) h[i] = 0.5 * bought[i] - 0.5 * sold[i];
  return h;
}

Vector controls_from_scores(const Vector& scores) {
  Vector known = scores;
  std::erase_if(known, [](double score) { return !defined(score); });
  known = unit(demeaned(known), 0);
  Vector h;
  std::size_t next = 0;
  for (const double score : scores) h.push_back(defined(score) ? known[next++] : 0);
  return h;
}

template <class Value>
std::vector<Value> picked(const std::vector<Value>& values, const std::vector<std::size_t>& places) {
  std::vector<Value> some;
  some.reserve(places.size());
  for (const std::size_t place : places) some.push_back(values[place]);
  return some;
}

}  // namespace

Population::Population(Options chosen, const std::vector<std::string>& symbols)
    : options(std::move(chosen)), stocks(symbols.size()), rules(options.rules), clusters(1) {
  for (const auto& rule : options.rules)
    add_strategies(strategies, rule, options.short_lookbacks, options.long_lookbacks,
                   takes_two_lookbacks(rule));
  for (const auto& [name, rule] : options.own_rules) {
    rules.push_back(name);
    const auto& shorts = rule.n.empty() ? options.short_lookbacks : rule.n;
    const auto& longs = rule.n2.empty() ? options.long_lookbacks : rule.n2;
    add_strategies(strategies, name, uses(rule, "n") ? shorts : std::vector{0}, longs, uses(rule, "n2"));
  }
  for (Stock stock = 0; stock < stocks; ++stock) clusters[0].push_back(stock);
  for (const auto& [name, names] : options.clusters) {
    cluster_names.push_back(name);
    clusters.emplace_back();
    for (Stock stock = 0; stock < stocks; ++stock) {
      if (contains(names, symbols[stock])) clusters.back().push_back(stock);
    }
  }
}

Run::Run(const Population& population, Stocks members)
    : population_(&population),
      members_(std::move(members)),
      charts_(members_.size()),
      formula_charts_(members_.size()),
      views_(population.strategies.size()) {
  for (const Stocks& cluster : population.clusters) {
    places_.emplace_back();
    for (std::size_t place = 0; place < members_.size(); ++place) {
      if (contains(cluster, members_[place])) places_.back().push_back(place);
    }
  }
  for (View& view : views_) {
    view.held.assign(members_.size(), Call::hold);
    for (const auto& places : places_) view.anticor.emplace_back(places.size());
  }
  draw_lines();
}

void Run::add(const std::vector<Candle>& candles) {
  ++bars_;
  for (std::size_t place = 0; place < members_.size(); ++place) {
    charts_[place].push_back(candles[members_[place]]);
    formula_charts_[place].push_back(candles[members_[place]]);
  }
  for (std::size_t s = 0; s < views_.size(); ++s) {
    const Strategy& strategy = population_->strategies[s];
    View& view = views_[s];
    for (std::size_t place = 0; place < view.callers.size(); ++place) {
      const Call call = view.callers[place](bars_);
      if (call != Call::hold) view.held[place] = call;
    }
    if (strategy.rule != "anticor" || bars_ < 2 * strategy.n1 + 1) continue;
    for (std::size_t cluster = 0; cluster < places_.size(); ++cluster)
      view.anticor[cluster] = anticor(view.anticor[cluster], returns_of(cluster, 2 * strategy.n1));
  }
}

void Run::adjust_for(const market::Adjustment& action) {
  const auto member = std::ranges::find(members_, action.stock);
  if (member == members_.end() || (action.split == 1 && action.dividend == 0)) return;
  adjust(charts_[member - members_.begin()], action);
  for (std::size_t place = 0; place < members_.size(); ++place)
    formula_charts_[place] = last_bars(charts_[place], population_->options.history_days);
  draw_lines();
}

const Chart& Run::chart(Stock member) const {
  return charts_.at(std::ranges::find(members_, member) - members_.begin());
}

std::vector<Weights> Run::controls() const {
  Vector loads;
  for (const Chart& chart : charts_) loads.push_back(load(chart));
  std::vector<Weights> all(population_->experts(), Weights(population_->stocks + 1));
  for (std::size_t expert = 0; expert < all.size(); ++expert) {
    if (!is_active(expert)) continue;
    const auto& places = places_[population_->cluster_of(expert)];
    const Vector h = cluster_controls(expert, loads);
    for (std::size_t i = 0; i < places.size(); ++i) all[expert][members_[places[i]]] = h[i];
    all[expert].back() = -sum(h);
  }
  return all;
}

void Run::draw_lines() {
  const Options& options = population_->options;
  for (std::size_t s = 0; s < views_.size(); ++s) {
    const auto& [rule, n1, n2] = population_->strategies[s];
    views_[s].callers.clear();
    if (options.own_rules.contains(rule)) {
      draw_formulas(population_->strategies[s], views_[s]);
    } else if (!is_portfolio_rule(rule)) {
      for (const Chart& chart : charts_)
        views_[s].callers.push_back(signal_rule(rule, n1, n2, options.acceleration_offset, chart));
    }
  }
}

void Run::draw_formulas(const Strategy& strategy, View& view) {
  const OwnRule& rule = population_->options.own_rules.at(strategy.rule);
  const auto lines_of = [&](const std::string& formula) {
    return formula_lines(parse_formula(formula.empty() ? "0" : formula), strategy.n1, strategy.n2,
                         formula_charts_);
  };
  if (!rule.score.empty()) {
    view.scores = lines_of(rule.score);
    return;
  }
  const auto buys = lines_of(rule.buy);
  const auto sells = lines_of(rule.sell);
  for (std::size_t place = 0; place < members_.size(); ++place) {
    view.callers.emplace_back([buy = buys[place], sell = sells[place], &chart = formula_charts_[place]](int) {
      const auto is_true = [t = static_cast<int>(chart.size())](const Line& x) {
        return defined(x(t)) && x(t) != 0;
      };
      if (is_true(buy) == is_true(sell)) return Call::hold;
      return is_true(buy) ? Call::buy : Call::sell;
    });
  }
}

Matrix Run::returns_of(std::size_t cluster, int n) const {
  Matrix returns;
  for (const std::size_t place : places_[cluster]) returns.push_back(last_returns(charts_[place], n));
  return returns;
}

double Run::load(const Chart& chart) const {
  const Options& options = population_->options;
  const Vector closes =
      window(line_of(chart, &market::Bar::close), bars_, std::min(bars_, options.volatility_window));
  const double sigma = options.volatility_of_returns
                           ? std::max(deviation(last_returns(chart, options.volatility_window)), 1e-4)
                           : std::max(deviation(closes), 1e-4 * closes.back());
  return options.inverse_volatility ? 1 / sigma : sigma;
}

Vector Run::cluster_controls(std::size_t expert, const Vector& loads) const {
  const Strategy& strategy = population_->strategy_of(expert);
  const View& view = views_[expert / places_.size()];
  const std::size_t cluster = population_->cluster_of(expert);
  const auto& places = places_[cluster];
  if (!view.callers.empty()) return controls_from_calls(picked(view.held, places), picked(loads, places));
  if (!view.scores.empty()) {
    Vector scores;
    for (const std::size_t place : places)
      scores.push_back(view.scores[place](static_cast<int>(formula_charts_[place].size())));
    return controls_from_scores(scores);
  }
  if (strategy.rule == "anticor") return view.anticor[cluster];
  Vector h(places.size());
  if (bars_ >= strategy.n1 + 1) h = zbcrp(returns_of(cluster, strategy.n1), population_->options.shrinkage);
  if (strategy.rule == "anti_zbcrp") std::ranges::transform(h, h.begin(), std::negate{});
  return h;
}

}  // namespace indaba::reference
