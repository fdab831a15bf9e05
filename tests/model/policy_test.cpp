#include <gmock/gmock.h>

#include "kernels.hpp"
#include "recording.hpp"
#include "support/market.hpp"

namespace indaba::model {
namespace {

using testing::DoubleNear;
using testing::Each;

Settings cost_aware(double cost_bp) {
  return {.policy = {.kind = PolicyKind::cost_aware, .cost_bp = cost_bp}};
}

TEST(RidgeRegression, SolvesASystemWorkedByHand) {
  // A + I is [[3, 1, 0], [1, 3, 1], [0, 1, 2]] after the fade, and B is (1, -2, 4), so θ is (1, -2, 3).
  const Block none;
  const Block x[]{{{2, 2, 0}}, {{0, 2, 2}}, {{2, 0, 0}}};
  const Block z{{1, -2, 4}};
  const std::vector<Observation> observations{
      {&x[0], &none, 0}, {&x[1], &none, 0}, {&x[2], &none, 0}, {&none, &z, 4}};
  for (const auto set : available_instruction_sets()) {
    RidgeRegression regression(3, 1);
    kernels_for(set).learn(regression, observations);
    regression.fade(0.25);
    kernels_for(set).solve(regression);
    EXPECT_THAT(regression.theta(),
                testing::ElementsAre(DoubleNear(1, 1e-14), DoubleNear(-2, 1e-14), DoubleNear(3, 1e-14)));
  }
}

TEST(CostAwarePolicy, StaysOutOfAMarketWithoutAnEdge) {
  for (const auto& step : record(cost_aware(20), test::synthetic_events({.days = 10, .stocks = 15})))
    ASSERT_THAT(step.weights, Each(0));
}

TEST(CostAwarePolicy, FindsAPlantedEdgeThatPaysAndLeavesOneThatDoesNot) {
  const auto events =
      test::synthetic_events({.days = 900, .stocks = 15, .intraday = false, .reversion = 0.6});
  EXPECT_GT(record(cost_aware(10), events).back().wealth_net, 1.5);
  EXPECT_EQ(record(cost_aware(500), events).back().wealth_net, 1);
}

TEST(CostAwarePolicy, NeverPassesALeverageOfOneAndChargesForEveryUnitTraded) {
  Settings settings = cost_aware(2);
  settings.policy.risk_aversion = 1;
  std::vector<double> held(7);
  double most = 0;
  for (const auto& step :
       record(settings, test::synthetic_events({.days = 300, .intraday = false, .reversion = 0.6}))) {
    double traded = 0;
    double leverage = 0;
    for (std::size_t stock = 0; stock < 6; ++stock) traded += std::abs(step.weights[stock] - held[stock]);
    for (const double weight : held = step.weights) leverage += std::abs(weight);
    ASSERT_NEAR(step.cost, 2e-4 * traded, 1e-15);
    most = std::max(most, leverage);
  }
  EXPECT_NEAR(most, 1, 1e-12);
}

}  // namespace
}  // namespace indaba::model
