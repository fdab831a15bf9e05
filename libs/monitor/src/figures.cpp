#include "figures.hpp"

namespace indaba::monitor {

Table profit_table(const wire::Status& status) {
  const double account = figure(status, "account_equity") / figure(status, "account_capital");
  return {{"Profit", "Today", "In all"},
          {"Model, before costs", percent(figure(status, "day_gross_return")),
           percent(figure(status, "gross_return"))},
          {"Model, after costs", percent(figure(status, "day_net_return")),
           percent(figure(status, "net_return"))},
          {"Paper account", percent(figure(status, "account_day_return")), percent(account - 1)}};
}

Table holdings_table(const wire::Status& status) {
  Table table{{"Stock", "Intraday", "Daily", "Account", "Shares", "Price"}};
  const double equity = figure(status, "account_equity");
  for (const auto& holding : status.holdings) {
    const auto shares = static_cast<double>(holding.shares);
    table.push_back({holding.symbol, percent(holding.intraday_weight), percent(holding.daily_weight),
                     percent(equity > 0 ? shares * holding.price / equity : 0), grouped(shares),
                     fmt::format("{:.8g}", holding.price)});
  }
  return table;
}

Table account_table(const wire::Status& status) {
  const double capital = figure(status, "account_capital");
  const double profit = figure(status, "account_equity") - capital;
  const double modelled = figure(status, "gross_return") * capital;
  Table table{{"From model to account", "Amount", "Of capital"}};
  const auto add = [&](const char* label, double amount) {
    table.push_back({label, grouped(amount), percent(amount / capital + 0.0)});
  };
  add("Model, before costs", modelled);
  double explained = modelled;
  struct Part {
    const char* label;
    const char* name;
    double sign;
  };
  // Dividends are in the model's returns too, so they are no part of the difference.
  for (const auto& [label, name, sign] :
       {Part{"Spread", "account_spread", -1}, Part{"Commission", "account_commission", -1},
        Part{"Market impact", "account_impact", -1}, Part{"Transfer tax", "account_tax", -1},
        Part{"Borrowing", "account_borrowing", -1}, Part{"Interest", "account_interest", 1}}) {
    add(label, sign * figure(status, name));
    explained += sign * figure(status, name);
  }
  add("Later fills, limits, sizing", profit - explained);
  add("Paper account", profit);
  return table;
}

}  // namespace indaba::monitor
