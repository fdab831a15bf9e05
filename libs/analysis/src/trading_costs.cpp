#include "analysis/trading_costs.hpp"

namespace indaba::analysis {

TradingCosts trading_costs(std::span<const BookedStep> steps, std::size_t days,
                           const stats::Testable<double>& traded) {
  TradingCosts result{.traded = traded};
  for (const auto& [step, account] : steps) {
    result.gross += step.gross;
    result.cost.direct += step.cost.direct;
    result.cost.spread += step.cost.spread;
    result.cost.impact += step.cost.impact;
  }
  result.daily_turnover = traded ? *traded / static_cast<double>(days) : traded;
  if (!traded || *traded == 0) {
    result.paid_per_unit = result.break_even_per_unit =
        stats::NotTestable{traded ? "nothing was traded" : traded.reason()};
    return result;
  }
  result.paid_per_unit = result.cost.total() / *traded;
  result.break_even_per_unit = result.gross / *traded;
  return result;
}

AccountBridge account_bridge(std::span<const BookedStep> steps, double capital) {
  using engine::Statement;
  AccountBridge bridge;
  Statement before{.cash = capital, .equity = capital};
  for (const auto& booked : steps) {
    const auto change = [&](double Statement::* total) {
      return before.equity > 0 ? (booked.account.*total - before.*total) / before.equity : 0;
    };
    bridge.model_gross += booked.step.gross;
    bridge.model_cost -= booked.step.cost.total();
    bridge.spread -= change(&Statement::spread);
    bridge.commission -= change(&Statement::commission);
    bridge.impact -= change(&Statement::impact);
    bridge.tax -= change(&Statement::tax);
    bridge.borrowing -= change(&Statement::borrowing);
    bridge.interest += change(&Statement::interest);
    bridge.account += change(&Statement::equity);
    bridge.traded += change(&Statement::turnover);
    before = booked.account;
  }
  // Dividends are in the model's returns too, so they are no part of the difference.
  bridge.execution = bridge.account - (bridge.model_gross + bridge.spread + bridge.commission +
                                       bridge.impact + bridge.tax + bridge.borrowing + bridge.interest);
  return bridge;
}

}  // namespace indaba::analysis
