#pragma once

#include <optional>

#include "engine/account_settings.hpp"
#include "model/settings.hpp"

namespace indaba::engine {

/// All that decides the engine's results, other than the events and the commands.
struct Settings {
  model::Settings model;
  AccountSettings account;

  // These bear on no result.
  model::InstructionSet instruction_set = model::available_instruction_sets().front();
  std::optional<double> memory_limit;  ///< In bytes. A model that needs more is refused.

  /// The model's, with the account's cost of trading where the policy names none.
  model::Settings model_with_costs() const {
    model::Settings costed = model;
    if (!costed.policy.cost_bp) costed.policy.cost_bp = account.linear_cost_bp();
    return costed;
  }
};

/// What an operator told a live run, at its place in the stream.
struct Command {
  enum class Kind : std::uint8_t { halt, halt_and_flatten, resume, transfer, change };

  std::uint64_t after_event = 0;
  Kind kind = Kind::halt;
  double amount = 0;                 ///< Of a transfer: a deposit, or a withdrawal if negative.
  std::optional<Settings> settings;  ///< Of a change: all of them, as they are to be.
};

}  // namespace indaba::engine
