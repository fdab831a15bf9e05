#include "policies/stock_views.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace indaba::model {
namespace {

constexpr double kRiskMemory = 59.0 / 60;
constexpr int kStepsToBeReady = 20;
constexpr double kLeastRisk = 1e-4;
constexpr double kLargestSurprise = 4;

}  // namespace

void StockViews::observe(const MemberBars& bars) {
  surprises_.clear();
  if (bars.first) {
    for (auto& stock : stocks_) stock.last.ready = stock.before_last.ready = false;
    return;
  }
  measure_risk(bars);
  find_surprises(bars);
}

void StockViews::change_members(const MemberMove& move) {
  const View none{.x = std::vector<Block>(blocks_for(rules_))};
  stocks_ = move.applied_to(stocks_, {.last = none, .before_last = none});
  surprises_.reserve(stocks_.size());
  ready_rows_.reserve(stocks_.size());
}

/// a. Each stock's variance, apart from the market's move.
void StockViews::measure_risk(const MemberBars& bars) {
  const auto& r = bars.returns;
  const double mean = std::accumulate(r.begin(), r.end(), 0.0) / static_cast<double>(r.size());
  for (std::size_t i = 0; i < stocks_.size(); ++i) {
    Stock& stock = stocks_[i];
    stock.s = stock.s * kRiskMemory + (r[i] - mean) * (r[i] - mean);
    stock.m = stock.m * kRiskMemory + 1;
    stock.count = std::min(stock.count + 1, kStepsToBeReady);
  }
}

/// b. The views of two steps ago could be traded at the last open, and have earned the return since.
void StockViews::find_surprises(const MemberBars& bars) {
  const auto y = [&](std::size_t i) { return bars.stock_bars[i].bar.open / *stocks_[i].last_open - 1; };
  double total = 0;
  for (std::size_t i = 0; i < stocks_.size(); ++i) {
    if (!stocks_[i].before_last.ready || !stocks_[i].last_open) continue;
    surprises_.push_back({i});
    total += y(i);
  }
  const auto count = static_cast<double>(surprises_.size());
  for (auto& [i, u] : surprises_)
    u = std::clamp((y(i) - total / count) / stocks_[i].before_last.sigma, -kLargestSurprise,
                   kLargestSurprise);
}

/// c. Each rule's opinions, standardised across the stocks that are ready.
void StockViews::form(Experts& experts) {
  const auto opinions = experts.opinions();
  ready_rows_.clear();
  for (std::size_t i = 0; i < stocks_.size(); ++i) {
    auto& [s, m, count, now, before, last_open] = stocks_[i];
    const market::StockBar& stock_bar = experts.bars().stock_bars[i];
    last_open = stock_bar.traded() ? std::optional{stock_bar.bar.open} : std::nullopt;
    std::swap(now, before);
    now.ready = count >= kStepsToBeReady;
    if (!now.ready) continue;
    now.sigma = std::sqrt(s / m) + kLeastRisk;
    std::ranges::copy(opinions.subspan(i * rules_, rules_), values_in(now.x.data()));
    ready_rows_.push_back(now.x.data());
  }
  if (!ready_rows_.empty()) kernels_->standardise(ready_rows_, blocks_for(rules_));
}

void StockViews::adjust(std::size_t member, double price_factor) {
  if (auto& open = stocks_[member].last_open) *open *= price_factor;
}

int StockViews::steps_to_wait() const {
  int most_seen = 0;
  for (const auto& stock : stocks_) most_seen = std::max(most_seen, stock.count);
  return kStepsToBeReady - most_seen;
}

}  // namespace indaba::model
