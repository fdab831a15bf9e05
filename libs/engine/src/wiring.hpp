#pragma once

#include "engine/account.hpp"
#include "engine/engine_settings.hpp"
#include "model/model.hpp"

namespace indaba::engine {

/// Passes what one of the model's policies decided on the latest event to its account.
inline void pass_decisions(const model::Model& model, std::size_t policy, Account& account) {
  if (model.steps(policy).empty() && model.member_changes().empty()) return;
  account.aim(model.members(), model.weights(model::Book::intraday, policy),
              model.weights(model::Book::daily, policy));
}

/// Throws InputError, with an estimate, if the model would not fit in memory.
void require_memory(const Settings& settings, std::size_t stocks, bool intraday);

}  // namespace indaba::engine
