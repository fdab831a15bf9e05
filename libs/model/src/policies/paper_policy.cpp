// The paper's policy: follow the richest experts at full leverage, and pay the paper's costs.

#include <algorithm>

#include "policies/paper_costs.hpp"
#include "policies/policy.hpp"

namespace indaba::model {
namespace {

/// `Variance` is what the book's market impact is priced from.
template <class Variance>
class PaperPolicy final : public Policy {
 public:
  PaperPolicy(const CostRates& rates, Variance variance) : rates_(rates), variance_(std::move(variance)) {}

  void change_members(const MemberMove& move, std::span<const double> /*weights*/) override {
    variance_.change_members(move);
    weights_before_.resize(move.after.size() + 1);
  }

  void replay(const MemberBars& bars) override { variance_.add(bars); }

  Cost decide(Experts& experts, std::span<double> weights) override {
    std::ranges::copy(weights, weights_before_.begin());
    experts.mix(weights);
    variance_.add(experts.bars());
    variance_.estimate();
    return cost_of(rates_, weights_before_, weights, variance_.variances());
  }

  Cost close_out(std::span<const double> weights) const override {
    return cost_of(rates_, weights, weights, variance_.variances());
  }

  void end_day() override { variance_.end_day(); }

  void archive(base::Archive& state) override { state(variance_); }

 private:
  CostRates rates_;
  Variance variance_;
  std::vector<double> weights_before_;
};

}  // namespace

std::unique_ptr<Policy> make_paper_policy(Book book, const Kernels& kernels) {
  if (book == Book::daily) return std::make_unique<PaperPolicy<DailyVariance>>(kDailyRates, DailyVariance());
  return std::make_unique<PaperPolicy<IntradayVariance>>(kIntradayRates, IntradayVariance(kernels));
}

}  // namespace indaba::model
