#pragma once

#include <vector>

#include "engine/account.hpp"
#include "engine/engine_settings.hpp"
#include "model/model.hpp"

namespace indaba::engine {

/// Whether the two differ only after the experts: in the policy or the account.
bool share_experts(const Settings& one, const Settings& other);

/// Runs many settings that share their experts, for the work of one set of experts. Each gets the very bytes
/// that an Engine without commands would give it.
class Variants {
 public:
  /// There is at least one, and all share their experts.
  explicit Variants(std::vector<Settings> settings);

  void apply(const market::Event& event);

  /// Those of the latest event.
  std::span<const model::Step> steps(std::size_t variant) const { return model_.steps(policy_of_[variant]); }
  const std::vector<market::StockId>& members() const { return model_.members(); }
  std::span<const double> weights(model::Book book, std::size_t variant) const {
    return model_.weights(book, policy_of_[variant]);
  }
  const Account& account(std::size_t variant) const { return accounts_[variant]; }

 private:
  std::vector<Settings> settings_;
  std::vector<std::size_t> policy_of_;  // Variants that differ only in the account share a policy too.
  model::Model model_;
  std::vector<Account> accounts_;
};

}  // namespace indaba::engine
