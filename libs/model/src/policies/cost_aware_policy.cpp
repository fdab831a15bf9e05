// The cost-aware policy of docs/policy.md, part by part and with its letters.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/assert.hpp"
#include "policies/policy.hpp"
#include "policies/ridge_regression.hpp"

namespace indaba::model {
namespace {

constexpr double kRiskMemory = 59.0 / 60;
constexpr int kStepsToBeReady = 20;
constexpr double kLeastRisk = 1e-4;
constexpr double kLargestSurprise = 4;
constexpr double kNoOpinion = 1e-9;

/// What a stock's views were at one step.
struct Views {
  bool ready = false;
  std::vector<double> x;
  std::vector<double> z;
  double sigma = 0;

  void archive(base::Archive& state) { state(ready, x, z, sigma); }
};

struct PolicyStock {
  double s = 0;
  double m = 0;
  int count = 0;
  Views last;
  Views before_last;
  std::optional<double> last_open;  // Empty if it had no bar at the last step.

  void archive(base::Archive& state) { state(s, m, count, last, before_last, last_open); }
};

class CostAwarePolicy final : public Policy {
 public:
  CostAwarePolicy(Book book, const PolicySettings& settings, std::size_t rules)
      : book_(book), settings_(settings), regression_(rules, settings.prior), means_(rules), scales_(rules) {
    INDABA_ASSERT(settings.cost_bp);
  }

  void observe(const MemberBars& bars) override {
    if (book_ == Book::daily || bars.first) regression_.fade(std::pow(0.5, 1 / settings_.memory_days));
    if (bars.first) {
      for (auto& stock : stocks_) stock.last.ready = stock.before_last.ready = false;
      return;
    }
    measure_risk(bars);
    learn(bars);
  }

  void change_members(const MemberMove& move, std::span<const double> weights) override {
    for (std::size_t place = 0; place < move.before.size(); ++place)
      closed_for_leavers_ += move.leaves(place) ? std::abs(weights[place]) : 0;
    const Views none{.x = std::vector<double>(means_.size()), .z = std::vector<double>(means_.size())};
    stocks_ = move.applied_to(stocks_, {.last = none, .before_last = none});
    forecasts_ = move.applied_to(forecasts_);
    weights_before_.resize(stocks_.size());
  }

  Cost decide(Experts& experts, std::span<double> weights) override {
    std::ranges::copy(weights.first(stocks_.size()), weights_before_.begin());
    is_closed_ = false;
    form_views(experts);
    forecast();
    trade(weights);
    return cost_of_trading(weights);
  }

  Cost close_out(std::span<const double> weights) const override {
    double closed = 0;
    for (const double weight : weights.first(stocks_.size())) closed += std::abs(weight);
    return {.direct = unit_cost() * closed};
  }

  void end_day() override { is_closed_ = book_ == Book::intraday; }

  void adjust(std::size_t member, double price_factor) override {
    if (auto& open = stocks_[member].last_open) *open *= price_factor;
  }

  void retune(const PolicySettings& settings) override { settings_ = settings; }

  std::optional<Outlook> outlook() const override {
    int most_seen = 0;
    for (const auto& stock : stocks_) most_seen = std::max(most_seen, stock.count);
    return Outlook{regression_.theta(),         forecasts_, unit_cost(), hurdle(),
                   kStepsToBeReady - most_seen, is_closed_};
  }

  void archive(base::Archive& state) override {
    state(regression_, stocks_, forecasts_, closed_for_leavers_, is_closed_);
  }

 private:
  double unit_cost() const { return *settings_.cost_bp * 1e-4; }
  /// Whatever the intraday book opens, it must also close that day.
  double hurdle() const { return book_ == Book::intraday ? 2 * unit_cost() : unit_cost(); }

  /// a. Each stock's variance, apart from the market's move.
  void measure_risk(const MemberBars& bars) {
    const auto& r = bars.returns;
    const double mean = std::accumulate(r.begin(), r.end(), 0.0) / static_cast<double>(r.size());
    for (std::size_t i = 0; i < stocks_.size(); ++i) {
      PolicyStock& stock = stocks_[i];
      stock.s = stock.s * kRiskMemory + (r[i] - mean) * (r[i] - mean);
      stock.m = stock.m * kRiskMemory + 1;
      stock.count = std::min(stock.count + 1, kStepsToBeReady);
    }
  }

  /// b. The views of two steps ago could be traded at the last open, and have earned the return since.
  void learn(const MemberBars& bars) {
    const auto teaches = [](const PolicyStock& stock) { return stock.before_last.ready && stock.last_open; };
    const auto y = [&](std::size_t i) { return bars.stock_bars[i].bar.open / *stocks_[i].last_open - 1; };
    double total = 0;
    double count = 0;
    for (std::size_t i = 0; i < stocks_.size(); ++i) {
      if (!teaches(stocks_[i])) continue;
      total += y(i);
      ++count;
    }
    for (std::size_t i = 0; i < stocks_.size(); ++i) {
      if (!teaches(stocks_[i])) continue;
      const Views& then = stocks_[i].before_last;
      const double u = std::clamp((y(i) - total / count) / then.sigma, -kLargestSurprise, kLargestSurprise);
      regression_.add(then.x, then.z, u);
    }
  }

  /// c. Each rule's opinions, standardised across the stocks that are ready.
  void form_views(Experts& experts) {
    const auto opinions = experts.opinions();
    const std::size_t rules = means_.size();
    for (std::size_t i = 0; i < stocks_.size(); ++i) {
      PolicyStock& stock = stocks_[i];
      const market::StockBar& stock_bar = experts.bars().stock_bars[i];
      stock.last_open = stock_bar.traded() ? std::optional{stock_bar.bar.open} : std::nullopt;
      std::swap(stock.last, stock.before_last);
      stock.last.ready = stock.count >= kStepsToBeReady;
    }
    find_means_and_scales(opinions);

    const double fade = 1 - 1 / settings_.horizon;
    for (std::size_t i = 0; i < stocks_.size(); ++i) {
      auto& [s, m, count, now, before, last_open] = stocks_[i];
      if (!now.ready) continue;
      now.sigma = std::sqrt(s / m) + kLeastRisk;
      const double kept = before.ready ? fade : 0;
      for (std::size_t rule = 0; rule < rules; ++rule) {
        now.x[rule] = (opinions[i * rules + rule] - means_[rule]) * scales_[rule];
        now.z[rule] = kept * before.z[rule] + now.x[rule];
      }
    }
  }

  void find_means_and_scales(std::span<const double> opinions) {
    const std::size_t rules = means_.size();
    const auto for_each_ready = [&](auto take) {
      for (std::size_t i = 0; i < stocks_.size(); ++i) {
        if (!stocks_[i].last.ready) continue;
        for (std::size_t rule = 0; rule < rules; ++rule) take(rule, opinions[i * rules + rule]);
      }
    };
    const auto ready = static_cast<double>(
        std::ranges::count_if(stocks_, [](const PolicyStock& stock) { return stock.last.ready; }));
    if (ready == 0) return;
    std::ranges::fill(means_, 0.0);
    std::ranges::fill(scales_, 0.0);
    for_each_ready([this](std::size_t rule, double opinion) { means_[rule] += opinion; });
    for (double& mean : means_) mean /= ready;
    for_each_ready([this](std::size_t rule, double opinion) {
      scales_[rule] += (opinion - means_[rule]) * (opinion - means_[rule]);
    });
    for (double& scale : scales_) {
      const double root = std::sqrt(scale / ready);
      scale = root > kNoOpinion ? 1 / root : 0;
    }
  }

  /// d. μ = σ xᵀθ.
  void forecast() {
    regression_.solve();
    const auto theta = regression_.theta();
    for (std::size_t i = 0; i < stocks_.size(); ++i) {
      const Views& now = stocks_[i].last;
      forecasts_[i] =
          now.ready ? now.sigma * std::inner_product(theta.begin(), theta.end(), now.x.begin(), 0.0) : 0;
    }
  }

  /// e. A weight moves only to the nearer edge of its band.
  void trade(std::span<double> b) const {
    const double c = hurdle();
    double cash = 0;
    double leverage = 0;
    for (std::size_t i = 0; i < stocks_.size(); ++i) {
      const Views& now = stocks_[i].last;
      const double k = settings_.risk_aversion * settings_.horizon * now.sigma * now.sigma;
      b[i] = now.ready ? std::clamp(b[i], (forecasts_[i] - c) / k, (forecasts_[i] + c) / k) : 0;
      cash -= b[i];
      leverage += std::abs(b[i]);
    }
    b.back() = cash;
    leverage += std::abs(cash);
    if (leverage <= 1) return;
    for (double& weight : b) weight /= leverage;
  }

  /// f.
  Cost cost_of_trading(std::span<const double> b) {
    double traded = std::exchange(closed_for_leavers_, 0);
    for (std::size_t i = 0; i < stocks_.size(); ++i) traded += std::abs(b[i] - weights_before_[i]);
    return {.direct = unit_cost() * traded};
  }

  Book book_;
  PolicySettings settings_;
  RidgeRegression regression_;
  std::vector<PolicyStock> stocks_;
  std::vector<double> forecasts_;
  double closed_for_leavers_ = 0;  // Since the last decision.
  bool is_closed_ = false;

  // The step in hand.
  std::vector<double> means_;   // By rule.
  std::vector<double> scales_;  // By rule: 1 over the root mean square, or 0.
  std::vector<double> weights_before_;
};

}  // namespace

std::unique_ptr<Policy> make_cost_aware_policy(Book book, const PolicySettings& settings, std::size_t rules) {
  return std::make_unique<CostAwarePolicy>(book, settings, rules);
}

}  // namespace indaba::model
