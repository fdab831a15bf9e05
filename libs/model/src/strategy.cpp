#include "strategy.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/assert.hpp"

namespace indaba::model {
namespace {

/// Cash is minus the sum of the stocks, so it is accounted for by taking returns in excess of its own.
double profit_of(std::span<const double> weights, const MemberBars& bars) {
  return std::inner_product(bars.excess_returns.begin(), bars.excess_returns.end(), weights.begin(), 0.0);
}

/// What the leavers held goes to cash.
std::vector<double> weights_after(const MemberMove& move, const std::vector<double>& weights) {
  std::vector<double> moved = move.applied_to(weights);
  moved.push_back(0 - std::accumulate(moved.begin(), moved.end(), 0.0));
  return moved;
}

}  // namespace

void Strategy::start(std::span<const market::StockId> members, std::size_t rules, const Kernels& kernels,
                     std::span<const Strategy> earlier) {
  const auto leader =
      std::ranges::find(earlier, settings_.kind, [](const Strategy& other) { return other.settings_.kind; });
  for (const Book book : {Book::intraday, Book::daily}) {
    of(book).policy = leader == earlier.end() ? nullptr : leader->of(book).policy->follower(settings_);
    if (of(book).policy) continue;
    switch (settings_.kind) {
      case PolicyKind::paper:
        of(book).policy = make_paper_policy(book, kernels);
        break;
      case PolicyKind::cost_aware:
        of(book).policy = make_cost_aware_policy(book, settings_, rules, kernels);
        break;
    }
  }
  change_members({{}, members});
}

void Strategy::settle(const Step& step, const MemberBars& bars) {
  Portfolio& book = of(book_of(step.kind));
  INDABA_ASSERT(step_count_ < steps_.size() && book.weights.size() == bars.returns.size() + 1);
  (steps_[step_count_++] = step).gross = profit_of(book.weights, bars);
  if (step.kind != StepKind::flatten) book.policy->observe(bars);
}

void Strategy::decide(Experts& experts) {
  Step& step = steps_[step_count_ - 1];
  Portfolio& book = of(book_of(step.kind));
  const Cost cost = book.policy->decide(experts, book.weights);
  step.look_ahead = profit_of(book.weights, experts.bars());
  finish(step, cost);
}

void Strategy::flatten() {
  Step& step = steps_[step_count_ - 1];
  Portfolio& book = of(Book::intraday);
  const Cost cost = book.policy->close_out(book.weights);
  std::ranges::fill(book.weights, 0.0);
  step.look_ahead = step.gross;
  finish(step, cost);
}

void Strategy::finish(Step& step, const Cost& cost) {
  step.cost = cost;
  step.net = step.gross - cost.total();
  step.wealth = wealth_ *= std::max(1 + step.gross, 0.0);
  step.wealth_net = wealth_net_ *= std::max(1 + step.net, 0.0);
  // A flatten's zeros are for the members that the same close goes on to choose.
  for (Step& each : std::span{steps_}.first(step_count_)) each.weights = weights(book_of(each.kind));
}

void Strategy::change_members(const MemberMove& move) {
  for (Portfolio& book : books_) {
    book.policy->change_members(move, book.weights);
    book.weights = weights_after(move, book.weights);
  }
}

void Strategy::retune(const PolicySettings& settings) {
  settings_.cost_bp = settings.cost_bp;
  settings_.risk_aversion = settings.risk_aversion;
  for (Portfolio& book : books_) {
    if (book.policy) book.policy->retune(settings_);
  }
}

void Strategy::carry_on_from(const Strategy& predecessor, const MemberMove& move) {
  wealth_ = predecessor.wealth_;
  wealth_net_ = predecessor.wealth_net_;
  if (of(Book::daily).policy)
    of(Book::daily).weights = weights_after(move, predecessor.of(Book::daily).weights);
}

std::optional<Outlook> Strategy::outlook(Book book) const {
  return of(book).policy ? of(book).policy->outlook() : std::nullopt;
}

void Strategy::archive(base::Archive& state) {
  state(wealth_, wealth_net_);
  for (Portfolio& book : books_) {
    if (book.policy) state(*book.policy, book.weights);
  }
}

}  // namespace indaba::model
