#include "analysis/policy_history.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/engine.hpp"
#include "engine/explanation.hpp"
#include "stats/descriptive.hpp"

namespace indaba::analysis {
namespace {

using model::Book;

double leverage_of(std::span<const double> weights) {
  double leverage = 0;
  for (const double weight : weights) leverage += std::abs(weight);
  return leverage;
}

double theta_of(const model::Model& model, Book book, std::size_t rule) {
  const auto outlook = model.outlook(book);
  return outlook && rule < outlook->theta.size() ? outlook->theta[rule] : 0;
}

}  // namespace

PolicyRecorder::PolicyRecorder(std::size_t days)
    : history_{stats::spread_indices(days, PolicyHistory::kMostDays)} {}

void PolicyRecorder::take_steps(const engine::Engine& engine) {
  highest_today_ = std::max(highest_today_, leverage_of(engine.model().weights(Book::intraday)));
  const auto added = engine.standing().gap.since(seen_);
  seen_ = engine.standing().gap;
  const auto outlook = engine.model().outlook(Book::daily);
  if (!outlook) return;
  latest_cost_ = outlook->cost;
  assumed_in_all_ += latest_cost_ * added.traded;
  for (const auto part : {&engine::Gap::spread, &engine::Gap::commission, &engine::Gap::impact,
                          &engine::Gap::tax, &engine::Gap::traded}) {
    under_the_policy_.*part += added.*part;
  }
}

void PolicyRecorder::close_day(const engine::Engine& engine) {
  const auto& model = engine.model();
  const auto& account = engine.account().statement();
  const auto sample = std::ranges::find(history_.days, history_.daily_leverage.size());
  history_.daily_leverage.push_back(leverage_of(model.weights(Book::daily)));
  history_.intraday_leverage.push_back(std::exchange(highest_today_, 0));
  history_.account_leverage.push_back(account.equity > 0 ? account.exposure / account.equity : 0);
  if (sample == history_.days.end()) return;

  auto& rules = history_.rules;
  for (std::size_t rule = 0; rule < model.rules().size(); ++rule) {
    auto known = std::ranges::find(rules, model.rules()[rule], &PolicyHistory::Rule::name);
    if (known == rules.end()) {
      const std::vector<double> zeros(history_.days.size());
      known = rules.insert(known, {model.rules()[rule], zeros, zeros});
    }
    known->daily_theta[sample - history_.days.begin()] = theta_of(model, Book::daily, rule);
    known->intraday_theta[sample - history_.days.begin()] = theta_of(model, Book::intraday, rule);
  }
}

AssumedCost PolicyRecorder::cost() const {
  const double traded = under_the_policy_.traded;
  return assumed_cost(traded > 0 ? assumed_in_all_ / traded : latest_cost_, under_the_policy_);
}

PolicyHistory PolicyRecorder::finish(const engine::Engine& engine) && {
  history_.explanation = engine::explain_books(engine.model(), engine.has_intraday_data());
  return std::move(history_);
}

}  // namespace indaba::analysis
