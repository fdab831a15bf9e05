#include "trader.hpp"

#include <algorithm>

namespace indaba::model {
namespace {

constexpr Block kOnes{{1, 1, 1, 1, 1, 1, 1, 1}};

}  // namespace

Trader::Book::Book(const Population& population)
    : run(population), closes(population.stocks), weights(population.stocks + 1) {}

Trader::Trader(const Settings& settings, const std::vector<std::string>& names,
               std::vector<market::StockId> ids, const Kernels& kernels)
    : kernels_(&kernels),
      ids_(std::move(ids)),
      population_(settings, names),
      intraday_(population_),
      daily_(population_),
      expert_wealth_(population_.occupied.size()),
      intraday_variance_(ids_.size(), kernels),
      daily_variance_(ids_.size()),
      bar_(blocks_for(ids_.size()), {kOnes, kOnes, kOnes, {}}),
      returns_(ids_.size()),
      excess_returns_(ids_.size()),
      weights_before_(ids_.size() + 1),
      work_(population_) {
  reset_wealth();
}

// A lane without an expert has no wealth, so that it adds nothing to the total.
void Trader::reset_wealth() {
  for (const auto slot : population_.wealth_slots) expert_wealth_[slot / kLanes].lane[slot % kLanes] = 1;
}

void Trader::adjust(const market::Adjustment& adjustment) {
  const auto stock = static_cast<std::size_t>(std::ranges::find(ids_, adjustment.stock) - ids_.begin());
  if (stock == ids_.size()) return;
  daily_.closes[stock] *= adjustment.price_factor;
  daily_.run.stocks[stock / kLanes].rescale(stock % kLanes, adjustment.price_factor);
}

void Trader::bar(std::span<const market::Quote> quotes, Step& step) {
  step.kind = StepKind::bar;
  step.gross = settle(intraday_, quotes, 0);
  step.look_ahead = decide(intraday_);
  intraday_variance_.add(returns_);
  step.cost = cost_of(kIntradayRates, weights_before_, intraday_.weights, intraday_variance_.variances());
  step.weights = intraday_.weights;
  compound(step);
}

void Trader::flatten(std::span<const market::Quote> quotes, Step& step) {
  step.kind = StepKind::flatten;
  step.gross = settle(intraday_, quotes, 0);
  step.look_ahead = step.gross;
  step.cost = cost_of(kIntradayRates, intraday_.weights, intraday_.weights, intraday_variance_.variances());
  std::ranges::fill(intraday_.weights, 0.0);
  intraday_.run.restart();
  step.weights = intraday_.weights;
  compound(step);
}

void Trader::daily(std::span<const market::Quote> quotes, double cash_return, Step& step) {
  intraday_variance_.end_day();
  step.kind = StepKind::daily;
  step.gross = settle(daily_, quotes, cash_return);
  step.look_ahead = decide(daily_);
  if (daily_.run.bar > 1) daily_variance_.add(returns_);
  step.cost = cost_of(kDailyRates, weights_before_, daily_.weights, daily_variance_.variances());
  step.weights = daily_.weights;
  compound(step);
}

/// Parts 1 and 2 of a step, which use only what was decided before these quotes. Returns the gross profit.
double Trader::settle(Book& book, std::span<const market::Quote> quotes, double cash_return) {
  const bool first = book.run.bar == 0;
  for (std::size_t stock = 0; stock < ids_.size(); ++stock) {
    const market::Bar& bar = quotes[ids_[stock]].bar;
    returns_[stock] = first ? 0 : bar.close / book.closes[stock] - 1;
    excess_returns_[stock] = returns_[stock] - cash_return;
    book.closes[stock] = bar.close;
    BarLanes& lanes = bar_[stock / kLanes];
    lanes.high.lane[stock % kLanes] = bar.high;
    lanes.low.lane[stock % kLanes] = bar.low;
    lanes.close.lane[stock % kLanes] = bar.close;
    lanes.returns.lane[stock % kLanes] = returns_[stock];
  }
  kernels_->grow_wealth(population_, book.run, excess_returns_, expert_wealth_.data(), work_);
  return profit_of(book);
}

/// Parts 3 and 4. Returns what the new portfolio would have earned from the returns that produced it.
double Trader::decide(Book& book) {
  std::ranges::copy(book.weights, weights_before_.begin());
  kernels_->update_experts(population_, book.run, bar_, work_);
  kernels_->mix(population_, book.run, expert_wealth_.data(), book.weights, work_);
  longest_run_ = std::max(longest_run_, book.run.bar);
  return profit_of(book);
}

/// Cash is minus the sum of the stocks, so it is accounted for by taking returns in excess of its own.
double Trader::profit_of(const Book& book) const {
  double profit = 0;
  for (std::size_t stock = 0; stock < ids_.size(); ++stock)
    profit += book.weights[stock] * excess_returns_[stock];
  return profit;
}

void Trader::compound(Step& step) {
  step.net = step.gross - step.cost.total();
  step.wealth = wealth_ *= std::max(1 + step.gross, 0.0);
  step.wealth_net = wealth_net_ *= std::max(1 + step.net, 0.0);
}

std::vector<double> Trader::expert_wealth() const {
  std::vector<double> wealth;
  wealth.reserve(population_.wealth_slots.size());
  for (const auto slot : population_.wealth_slots)
    wealth.push_back(expert_wealth_[slot / kLanes].lane[slot % kLanes]);
  return wealth;
}

void Trader::archive(base::Archive& state) {
  state(intraday_, daily_, expert_wealth_, intraday_variance_, daily_variance_, wealth_, wealth_net_,
        longest_run_);
}

}  // namespace indaba::model
