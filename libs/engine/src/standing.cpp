#include "engine/standing.hpp"

namespace indaba::engine {

Gap Gap::since(const Gap& earlier) const {
  Gap gap = *this;
  for (const auto part : {&Gap::model_gross, &Gap::spread, &Gap::commission, &Gap::impact, &Gap::tax,
                          &Gap::borrowing, &Gap::interest, &Gap::account, &Gap::model_cost, &Gap::traded}) {
    gap.*part -= earlier.*part;
  }
  return gap;
}

void Standing::add(const model::Step& step, const Statement& statement) {
  // What the step began with, counting a deposit since the last.
  const double equity = account.equity * (statement.capital / account.capital);
  const auto change = [&](double Statement::* total) {
    return equity > 0 ? (statement.*total - account.*total) / equity : 0;
  };
  gap.model_gross += step.gross;
  gap.model_cost -= step.cost.total();
  gap.spread -= change(&Statement::spread);
  gap.commission -= change(&Statement::commission);
  gap.impact -= change(&Statement::impact);
  gap.tax -= change(&Statement::tax);
  gap.borrowing -= change(&Statement::borrowing);
  gap.interest += change(&Statement::interest);
  gap.traded += change(&Statement::turnover);
  gap.account += equity > 0 ? (statement.equity - equity) / equity : 0;

  ++decisions;
  wealth = step.wealth;
  wealth_net = step.wealth_net;
  account = statement;
  if (statement.equity <= 0 && !ruined_on) ruined_on = step.date();
}

std::string describe_ruin(const Standing& standing, const market::PriceUnit& unit) {
  const double equity = standing.account.equity;
  return "the paper account was ruined on " + market::format_date(*standing.ruined_on) +
         ", so its return is -100%" +
         (equity < 0 ? "; it owes " + market::money(-equity, unit) + " besides" : "");
}

}  // namespace indaba::engine
