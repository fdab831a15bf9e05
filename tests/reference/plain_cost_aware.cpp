#include "reference/plain_cost_aware.hpp"

namespace indaba::reference {

CostAware::CostAware(const Population& population, bool intraday)
    : population_(&population),
      intraday_(intraday),
      a_(population.rules.size(), Vector(population.rules.size())),
      b_(population.rules.size()),
      memories_(population.stocks) {}

void CostAware::begin_day() {
  const double fade = std::pow(0.5, 1 / population_->options.memory_days);
  for (Vector& row : a_) {
    for (double& value : row) value *= fade;
  }
  for (double& value : b_) value *= fade;
  if (!intraday_) return;
  for (Memory& memory : memories_) memory = {memory.squares, memory.weight, memory.count};
}

void CostAware::adjust_for(const market::Adjustment& action) {
  auto& open = memories_[action.stock].last_open;
  if (open) *open *= action.price_factor;
}

void CostAware::learn(const Stocks& members, const Weights& returns, const std::vector<Candle>& candles) {
  Vector r;
  for (const Stock stock : members) r.push_back(returns[stock]);
  Vector y;
  std::vector<Record> records;
  for (const Stock stock : members) {
    Memory& memory = memories_[stock];
    memory.squares = memory.squares * 59 / 60 + std::pow(returns[stock] - mean(r), 2);
    memory.weight = memory.weight * 59 / 60 + 1;
    ++memory.count;
    if (!memory.two_steps_ago || !memory.last_open) continue;
    y.push_back(return_between(*memory.last_open, candles[stock].bar.open));
    records.push_back(*memory.two_steps_ago);
  }
  for (std::size_t i = 0; i < y.size(); ++i) {
    const auto& [x, z, sigma] = records[i];
    const double u = std::clamp((y[i] - mean(y)) / sigma, -4.0, 4.0);
    for (std::size_t j = 0; j < x.size(); ++j) {
      for (std::size_t k = 0; k < x.size(); ++k) a_[j][k] += x[j] * x[k];
      b_[j] += z[j] * u;
    }
  }
}

void CostAware::keep_only(const Stocks& members) {
  for (Stock stock = 0; stock < memories_.size(); ++stock) {
    if (!contains(members, stock)) memories_[stock] = {};
  }
}

Weights CostAware::decide(const Run& run, const std::vector<Weights>& controls, const Weights& b) {
  const Options& options = population_->options;
  Stocks ready;
  for (const Stock stock : run.members()) {
    Memory& memory = memories_[stock];
    const Candle& candle = run.chart(stock).back();
    memory.last_open = candle.traded ? std::optional{candle.bar.open} : std::nullopt;
    memory.two_steps_ago = memory.last_step;
    if (memory.count >= 20) ready.push_back(stock);
  }
  const Matrix x = views(run, controls, ready);

  Matrix ridge = a_;
  for (std::size_t k = 0; k < ridge.size(); ++k) ridge[k][k] += options.prior;
  const Vector theta = solve(ridge, b_);

  const double c = options.cost_bp * 1e-4 * (intraday_ ? 2 : 1);
  Weights next(b.size());
  for (std::size_t i = 0; i < ready.size(); ++i) {
    Memory& memory = memories_[ready[i]];
    memory.z.resize(theta.size());
    for (std::size_t k = 0; k < theta.size(); ++k)
      memory.z[k] = (1 - 1 / options.horizon) * memory.z[k] + x[i][k];
    const double sigma = std::sqrt(memory.squares / memory.weight) + 1e-4;
    memory.last_step = {x[i], memory.z, sigma};

    const double mu = sigma * dot(x[i], theta);
    const double k = options.risk_aversion * options.horizon * sigma * sigma;
    next[ready[i]] = std::clamp(b[ready[i]], (mu - c) / k, (mu + c) / k);
  }
  next.back() = -sum(next);
  return absolute_sum(next) > 1 ? unit(next, 0) : next;
}

Matrix CostAware::views(const Run& run, const std::vector<Weights>& controls, const Stocks& ready) const {
  Matrix x(ready.size());
  for (const std::string& rule : population_->rules) {
    Matrix opinions(ready.size());
    for (std::size_t expert = 0; expert < controls.size(); ++expert) {
      if (population_->strategy_of(expert).rule != rule || !run.is_active(expert)) continue;
      for (std::size_t i = 0; i < ready.size(); ++i) opinions[i].push_back(controls[expert][ready[i]]);
    }
    Vector opinion;
    for (const Vector& of_one_stock : opinions) opinion.push_back(mean(of_one_stock));
    const double average = mean(opinion);
    for (double& value : opinion) value -= average;
    const double root = root_mean_square(opinion);
    for (std::size_t i = 0; i < ready.size(); ++i) x[i].push_back(root > 1e-9 ? opinion[i] / root : 0);
  }
  return x;
}

}  // namespace indaba::reference
