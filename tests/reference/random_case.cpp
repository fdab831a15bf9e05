#include "reference/random_case.hpp"

#include <algorithm>
#include <set>

#include "base/random.hpp"

namespace indaba::reference {
namespace {

using namespace std::chrono_literals;
using market::Quality;

constexpr market::Date kFirstDay = market::make_date(2001, 1, 1);

class Dice : public base::Random {
 public:
  using Random::Random;

  bool chance(double probability) { return uniform() < probability; }
  int between(int least, int most) { return least + static_cast<int>(below(most - least + 1)); }
  template <class Value>
  Value one_of(std::initializer_list<Value> values) {
    return values.begin()[below(values.size())];
  }
  std::vector<int> lookbacks(int least, int most) {
    const std::set<int> some{between(least, most), between(least, most), between(least, most)};
    return {some.begin(), some.end()};
  }
  std::vector<std::string> some_of(std::vector<std::string> names, double share) {
    std::erase_if(names, [&](const std::string&) { return !chance(share); });
    return names;
  }
};

/// A stock whose prices are whole ticks. Cheap ones tie often, and thin ones miss bars.
struct Walk {
  double price = 0;
  double volatility = 0;
  double chance_of_trading = 1;
  int first_day = 0;
  int silent_from = 0;
  int silent_until = 0;
  bool delisted = false;
  double last_close = 0;
  double last_move = 0;
};

/// Makes the stream itself, with days of any length, so that it owes nothing to ingest.
class RandomMarket {
 public:
  RandomMarket(const Recipe& recipe, Dice& dice, int stocks) : recipe_(recipe), dice_(&dice), walks_(stocks) {
    for (Walk& walk : walks_) {
      walk = {dice.one_of({40.0, 900.0, 52'000.0}) / per_unit_, dice.uniform(0.002, 0.03),
              dice.one_of({1.0, 1.0, 0.9, 0.6})};
      if (!recipe.churn) continue;
      if (dice.chance(0.25)) walk.first_day = dice.between(1, recipe.days / 2);
      if (dice.chance(0.5)) {
        walk.silent_from = dice.between(1, recipe.days);
        walk.silent_until = walk.silent_from + dice.between(1, recipe.days / 2);
      }
    }
    walks_[0] = {1000, 0.01};  // A day on which nothing trades is not in the stream.
  }

  void add_day(int day, std::vector<market::Event>& events) {
    const market::Date date = kFirstDay + std::chrono::days{day};
    const market::Session session{date, date + 9h, date + 17h, date + 17h};
    riskfree_level_ *= 1 + dice_->uniform(0, 4e-4);
    events.emplace_back(market::DayOpen{session, riskfree_level_, false, actions()});
    std::vector<bool> traded(walks_.size());
    const int bars = recipe_.intraday && dice_->chance(0.93) ? dice_->between(8, 44) : 0;
    for (int bar = 0; bar < bars; ++bar) {
      market::Slice slice{session.open + 5min * (bar + 1), bar > 0 && bar < bars - 1};
      for (std::size_t stock = 0; stock < walks_.size(); ++stock) {
        slice.stock_bars.push_back(next_bar(walks_[stock], day, false));
        if (slice.stock_bars.back().traded()) traded[stock] = true;
      }
      slice.signals = signals();
      events.emplace_back(std::move(slice));
    }
    market::DayClose close{session.close, {}, session.open + 24h, signals()};
    for (std::size_t stock = 0; stock < walks_.size(); ++stock)
      close.stock_bars.push_back(next_bar(walks_[stock], day, traded[stock]));
    events.emplace_back(std::move(close));
  }

 private:
  std::vector<market::Adjustment> actions() {
    std::vector<market::Adjustment> actions;
    for (market::StockId stock = 0; stock < walks_.size(); ++stock) {
      Walk& walk = walks_[stock];
      if (walk.last_close == 0 || walk.delisted || !dice_->chance(0.7 / recipe_.days)) continue;
      market::Adjustment action{stock};
      walk.delisted = recipe_.churn && stock > 0 && dice_->chance(0.25);
      if (walk.delisted) {
        action.delisted_at = dice_->one_of({0.0, 0.7, 1.3}) * walk.last_close;
      } else {
        action.split = dice_->one_of({1.0, 1.0, 2.0, 3.0, 0.1});
        if (action.split == 1 || dice_->chance(0.2)) action.dividend = 0.03 * walk.last_close / action.split;
        action.price_factor = 1 / action.split - action.dividend / walk.last_close;
      }
      walk.price *= action.price_factor;
      walk.last_close *= action.price_factor;
      actions.push_back(action);
    }
    return actions;
  }

  std::vector<market::SignalValue> signals() {
    std::vector<market::SignalValue> values;
    for (market::StockId stock = 0; recipe_.own_rules && stock < walks_.size(); ++stock) {
      if (dice_->chance(0.3)) values.push_back({stock, 0, dice_->normal()});
      if (dice_->chance(0.05)) values.push_back({stock, 1, dice_->one_of({-1.0, 0.0, 1.0})});
    }
    return values;
  }

  auto next_bar(Walk& walk, int day, bool must_trade) -> decltype(market::Slice::stock_bars)::value_type {
    const bool silent =
        walk.delisted || day < walk.first_day || (day >= walk.silent_from && day < walk.silent_until);
    if (!must_trade && (silent || !dice_->chance(walk.chance_of_trading)))
      return {market::Bar::flat(walk.last_close), walk.last_close > 0 ? Quality::carried : Quality::unpriced};
    const auto ticks = [&](double move) {
      return std::max(1.0, std::round(walk.price * std::exp(move) * per_unit_)) / per_unit_;
    };
    const double open = ticks(0.3 * walk.volatility * dice_->normal());
    // Part of each move is undone, which gives the cost-aware policy something to learn.
    walk.last_move = walk.volatility * dice_->normal() - 0.3 * walk.last_move;
    walk.price *= std::exp(walk.last_move);
    walk.last_close = ticks(0);
    const double high = std::max({open, walk.last_close, ticks(0.5 * walk.volatility * dice_->normal())});
    const double low = std::min({open, walk.last_close, ticks(0.5 * walk.volatility * dice_->normal())});
    return {{open, high, low, walk.last_close, 100.0 * dice_->between(1, 30)}, Quality::traded};
  }

  Recipe recipe_;
  Dice* dice_;
  std::vector<Walk> walks_;
  double per_unit_ = dice_->one_of({1.0, 100.0});  // Ticks: a hundredth has no exact binary form.
  double riskfree_level_ = 250;
};

model::ExpertSettings random_experts(Dice& dice, bool intraday) {
  model::ExpertSettings experts;
  experts.rules.clear();
  const double share = dice.one_of({0.2, 0.4, 1.0});
  for (const auto& entry : model::kRules) {
    if (dice.chance(share)) experts.rules.push_back(entry.rule);
  }
  if (experts.rules.size() < 2) experts.rules = {model::Rule::proc, model::Rule::anticor};
  experts.short_lookbacks = dice.lookbacks(2, intraday ? 9 : 20);
  experts.long_lookbacks = dice.lookbacks(experts.short_lookbacks.front() + 1, intraday ? 14 : 40);
  experts.loading = dice.one_of({model::Loading::volatility, model::Loading::inverse_volatility});
  experts.volatility_of = dice.one_of({model::VolatilityOf::prices, model::VolatilityOf::returns});
  experts.volatility_window = dice.one_of({2, 7, 30, 90});
  experts.shrinkage = dice.one_of({0.0, 0.1, 0.5, 1.0});
  experts.acceleration_offset = dice.one_of({0.0, 1.0, 2.5});
  return experts;
}

model::UniverseSettings random_universe(Dice& dice, const Recipe& recipe,
                                        const std::vector<std::string>& symbols) {
  model::UniverseSettings universe;
  universe.size = dice.between(2, static_cast<int>(symbols.size()) + 2);
  universe.liquidity_days = dice.between(1, recipe.intraday ? 3 : 12);
  if (dice.chance(0.25)) {
    universe.symbols = dice.some_of({symbols.begin() + 1, symbols.end()}, 0.7);
    universe.symbols.insert(universe.symbols.begin(), symbols[0]);
  }
  if (!recipe.churn) return universe;
  universe.stale_days = dice.one_of({0, 1, 2, 3, 10});
  universe.rerank_days = dice.chance(0.5) ? dice.between(1, recipe.days / 4) : 0;
  universe.rank_by = dice.one_of({model::RankBy::volume, model::RankBy::value});
  universe.history_days = dice.one_of({2, 12, 45, 300});
  if (dice.chance(0.6)) return universe;
  universe.memberships.emplace();
  for (const auto& symbol : dice.some_of(symbols, 0.9)) {
    const market::Date out = kFirstDay + std::chrono::days{dice.between(0, 2 * recipe.days)};
    universe.memberships->push_back({symbol, std::nullopt, out});
    universe.memberships->push_back({symbol, out + std::chrono::days{dice.between(1, recipe.days / 2)}});
  }
  return universe;
}

/// Between them they use all of the language.
std::vector<formula::OwnRule> random_own_rules(Dice& dice) {
  const auto score = [&] {
    return dice.one_of(
        {"-delta(close, n) / close", "forecast * rank(volume) + news",
         "zscore(sma(returns, n)) - demean(ema(forecast, n2))", "scale(log(volume), 2) + scale(high - low)",
         "ts_rank(volume, n) * sign(close - open)", "ts_argmax(close, n2) - ts_argmin(low, n)",
         "correlation(close, volume, n + 1)", "covariance(returns, forecast, n2) / stddev(returns, n2)",
         "decay_linear(returns, n) + sum(news, 3) / 100", "signedpower(product(1 + returns, n) - 1, .5)",
         "returns > 0 ? sqrt(volume / adv5) : -exp(abs(returns)) ^ 2",
         "min(open, close) / max(ts_max(high, n), delay(ts_min(low, 2), n2 / 2))", "ema(close, n) / close"});
  };
  const auto condition = [&] {
    return dice.one_of({"close > delay(ts_max(high, n), 1)", "crosses_above(ema(close, n), sma(close, n2))",
                        "crosses_below(close, sma(close, n)) and volume > 0", "news == 1 || forecast <= -1",
                        "not close >= open && rank(returns) < 0.5", "news != 0 or !(high > low)", "news"});
  };
  std::vector<formula::OwnRule> rules{{.name = "both", .buy = condition(), .sell = condition()},
                                      {.name = "buys", .buy = condition()},
                                      {.name = "first", .score = score()},
                                      {.name = "second", .score = score()},
                                      {.name = "sells", .sell = condition()}};
  for (auto& rule : rules) {
    if (dice.chance(0.5)) continue;
    rule.n = dice.lookbacks(1, 6);
    rule.n2 = dice.lookbacks(7, 15);
  }
  return rules;
}

/// The portfolio rules alone, on all the stocks but the first, which leaves near the end and so forces a
/// replay.
void widen(model::Settings& settings, Dice& dice, const Recipe& recipe,
           const std::vector<std::string>& symbols) {
  settings.experts.rules = {model::Rule::zbcrp, model::Rule::anticor};
  settings.experts.short_lookbacks = {dice.between(2, 4), dice.between(6, 10)};
  settings.clusters.push_back({"few", {symbols.begin() + 1, symbols.begin() + 4}});
  settings.universe = {.size = 100, .memberships = std::vector<market::Membership>{}};
  for (const auto& symbol : symbols) settings.universe.memberships->push_back({symbol});
  settings.universe.memberships->front().to = kFirstDay + std::chrono::days{recipe.days * 6 / 5};
}

model::PolicySettings random_policy(Dice& dice) {
  return {.kind = model::PolicyKind::cost_aware,
          .cost_bp = dice.one_of({0.0, 1.0, 8.0}),
          .horizon = dice.one_of({1.0, 2.5, 4.0}),
          .prior = dice.one_of({5.0, 300.0, 3000.0}),
          .memory_days = dice.one_of({0.5, 20.0, 1250.0}),
          .risk_aversion = dice.one_of({2.0, 30.0, 500.0})};
}

}  // namespace

RandomCase random_case(const Recipe& recipe, std::uint64_t seed) {
  Dice dice(seed);
  // The product works on eight stocks at a time, so some markets have more than that, and some more than
  // twice.
  const int stocks = recipe.wide         ? dice.between(82, 89)
                     : dice.chance(0.15) ? dice.between(15, 18)
                                         : dice.between(1, 10);
  market::StreamStart start{.intraday = recipe.intraday};
  for (int stock = 0; stock < stocks; ++stock) start.symbols.push_back("S" + std::to_string(10 + stock));

  RandomCase made;
  made.settings.experts = random_experts(dice, recipe.intraday);
  made.settings.universe = random_universe(dice, recipe, start.symbols);
  for (const auto& name : dice.some_of({"banks", "mines", "shops"}, 0.5))
    made.settings.clusters.push_back({name, dice.some_of(start.symbols, 0.4)});
  if (recipe.wide) widen(made.settings, dice, recipe, start.symbols);
  if (recipe.cost_aware) made.settings.policy = random_policy(dice);

  if (recipe.own_rules) {
    made.settings.own_rules = random_own_rules(dice);
    if (dice.chance(0.5)) made.settings.experts.rules.clear();
    made.settings.universe.history_days = dice.one_of({2, 12, 45, 300});
    start.signals = {"forecast", "news"};
  }

  made.events.emplace_back(start);
  RandomMarket market(recipe, dice, stocks);
  for (int day = 0; day < recipe.days; ++day) market.add_day(day, made.events);
  // It has no end, at which the product would refuse a stream too short for any expert.
  return made;
}

}  // namespace indaba::reference
