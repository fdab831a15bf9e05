#include "figures.hpp"

#include "market/price_unit.hpp"

namespace indaba::monitor {

Table profit_table(const wire::Status& status) {
  return {{"Profit", "Today", "In all"},
          {"Model, before costs", percent(figure(status, "day_gross_return")),
           percent(figure(status, "gross_return"))},
          {"Model, after costs", percent(figure(status, "day_net_return")),
           percent(figure(status, "net_return"))},
          {"Paper account", percent(figure(status, "account_day_return")),
           percent(figure(status, "account_return"))}};
}

Table holdings_table(const wire::Status& status) {
  Table table{{"Stock", "Intraday", "Daily", "Target", "Account", "Shares", "Price"}};
  const double equity = figure(status, "account_equity");
  for (const auto& holding : status.holdings) {
    const auto shares = static_cast<double>(holding.shares);
    table.push_back({holding.symbol + (holding.stuck    ? " (stuck)"
                                       : holding.member ? ""
                                                        : " (leaving)"),
                     percent(holding.intraday_weight), percent(holding.daily_weight), percent(holding.target),
                     percent(equity > 0 ? shares * holding.price / equity : 0), market::grouped(shares),
                     fmt::format("{:.8g}", holding.price)});
  }
  return table;
}

Table account_table(const wire::Status& status) {
  Table table{{"From model to account", "Sum of returns", "Amount " + status.price_unit}};
  const auto add = [&](const char* label, const std::string& part, std::optional<double> amount = {}) {
    table.push_back({label, percent(figure(status, "gap_" + part)), amount ? market::grouped(*amount) : ""});
  };
  const auto add_cost = [&](const char* label, const std::string& part) {
    add(label, part, -figure(status, "account_" + part));
  };
  add("Model, before costs", "model_gross");
  add("Later fills, limits, sizing", "execution");
  add_cost("Spread", "spread");
  add_cost("Commission", "commission");
  add_cost("Market impact", "impact");
  add_cost("Transfer tax", "tax");
  add_cost("Borrowing", "borrowing");
  add("Interest", "interest", figure(status, "account_interest"));
  add("Paper account", "account",
      figure(status, "account_equity") - figure(status, "account_capital") -
          figure(status, "account_deposits"));
  return table;
}

std::string account_line(const wire::Status& status) {
  const auto money = [&](const char* name) {
    return market::money(figure(status, name), {status.price_unit});
  };
  return fmt::format(
      "{}, equity {}{}", figure(status, "account_ruined") > 0 ? "ruined" : status.account_state,
      money("account_equity"),
      figure(status, "account_deposits") != 0 ? ", after net deposits of " + money("account_deposits") : "");
}

}  // namespace indaba::monitor
