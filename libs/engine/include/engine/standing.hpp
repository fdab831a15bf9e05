#pragma once

#include <optional>

#include "base/archive.hpp"
#include "engine/records.hpp"
#include "market/price_unit.hpp"
#include "model/step.hpp"

namespace indaba::engine {

/// From the model's profit before costs to the account's. Each part is a sum, over steps, of fractions of the
/// equity at the time, so the parts add up exactly and any stretch of a run is a difference. Costs are
/// negative.
struct Gap {
  static constexpr std::size_t kArchivedBytes = 80;

  double model_gross = 0;
  double spread = 0;
  double commission = 0;
  double impact = 0;
  double tax = 0;
  double borrowing = 0;
  double interest = 0;
  double account = 0;  ///< The sum of all the above and of `execution`.

  double model_cost = 0;
  double traded = 0;

  /// Fills a bar later, whole shares, the no-trade band, limits on volume and risk, and halts. Dividends are
  /// in the model's returns too, so they are no part of it.
  double execution() const {
    return account - (model_gross + spread + commission + impact + tax + borrowing + interest);
  }

  Gap since(const Gap& earlier) const;
};

/// The model and the account after some step. The log, the status and the analyzer all keep score with it.
struct Standing {
  explicit Standing(double capital = 1) : account{.cash = capital, .equity = capital, .capital = capital} {}

  /// Takes the next step, and the account as it then stood.
  void add(const model::Step& step, const Statement& statement);

  /// From 1, without deposits and withdrawals. Ruin is for good, so it is 0 from then on.
  double account_wealth() const { return ruined_on ? 0 : account.wealth(); }

  void archive(base::Archive& state) { state(decisions, wealth, wealth_net, account, gap, ruined_on); }

  std::uint64_t decisions = 0;
  double wealth = 1;
  double wealth_net = 1;
  Statement account;
  Gap gap;
  std::optional<market::Date> ruined_on;  ///< The day of the first step that left no equity.
};

/// The day of a ruined account's ruin, and what it owes, in a sentence.
std::string describe_ruin(const Standing& standing, const market::PriceUnit& unit);

}  // namespace indaba::engine
