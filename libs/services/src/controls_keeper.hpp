#pragma once

#include <optional>
#include <vector>

#include "engine/engine.hpp"
#include "wire/learner_messages.hpp"

namespace indaba::services {

/// Keeps the latest Controls message up to date with the engine.
class ControlsKeeper {
 public:
  /// `latest` is what was stored, if anything, and must outlive this.
  explicit ControlsKeeper(std::optional<wire::Controls>& latest) : latest_(&latest) {}

  /// Call it for each new outcome, before its decisions.
  void follow_symbols(const engine::Engine& engine, const engine::Outcome& outcome);
  void take(const engine::Engine& engine, const engine::Decision& decision, const std::string& journal_id,
            market::Timestamp applies_from);
  /// Returns whether the targets or the account's state have changed since, as at a halt or a delisting.
  /// An engine is behind from a restart until it has applied the last event that is stored.
  bool revise(const engine::Engine& engine, bool engine_is_behind);

 private:
  void lay_out(const engine::Engine& engine, std::vector<std::string> symbols_before);
  void set_targets(std::span<const double> by_stock, std::vector<double>& targets) const;

  std::optional<wire::Controls>* latest_;
  std::vector<std::optional<std::size_t>> column_of_;  // By StockId; empty until laid out.
  std::vector<double> revised_;
};

}  // namespace indaba::services
