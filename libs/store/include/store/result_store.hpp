#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/records.hpp"
#include "model/model.hpp"
#include "wire/learner_messages.hpp"

namespace indaba::store {

/// One step of the model, with the account as it then stood.
struct Decision {
  std::uint64_t sequence = 0;
  std::uint64_t event = 0;
  bool catching_up = false;
  model::Step step;
  engine::Statement account;
};

/// Takes a run's results, in order.
class Recorder {
 public:
  virtual ~Recorder() = default;

  /// Once, before any decision or fill.
  virtual void record_universe(const std::vector<std::string>& symbols) = 0;
  virtual void record_decision(const Decision& decision) = 0;
  virtual void record_fill(const engine::Fill& fill, const std::string& symbol) = 0;
  /// What would otherwise puzzle whoever reads the results.
  virtual void record_note(const std::string& /*note*/) {}
  /// Replaces the last call's.
  virtual void record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) = 0;
};

/// An operator's halt or resume, at its place in the stream.
struct Command {
  std::uint64_t after_event = 0;
  wire::AdminCommand command = wire::AdminCommand::halt;
  std::string given_at;  ///< Set by the store.
};

/// The learner's place in the stream.
struct Progress {
  std::string journal_id;
  std::uint64_t event = 0;
  std::uint32_t event_crc32 = 0;
  bool ended = false;
  std::optional<wire::Controls> controls;  ///< The latest decision.
};

struct Saved {
  Progress progress;
  std::vector<Command> commands;
  std::string checkpoint;        ///< Empty if there is none that can be used.
  std::string checkpoint_fault;  ///< Why one that was there cannot be.
};

/// Where the learner service keeps its work. The defaults suit one that is never resumed.
class ResultStore : public Recorder {
 public:
  virtual Saved restore() { return {}; }
  virtual void record_command(const Command& /*command*/) {}
  virtual void record_checkpoint(const std::function<std::string()>& /*make*/) {}
  /// Stores all that has been recorded, together with the place, or none of it.
  virtual void commit(const Progress& /*progress*/) {}
};

}  // namespace indaba::store
