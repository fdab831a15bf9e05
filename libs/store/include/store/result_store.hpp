#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/engine.hpp"
#include "store/run_settings.hpp"
#include "wire/learner_messages.hpp"

namespace indaba::store {

/// A row of members.csv.
struct MemberRow {
  std::string date;
  std::string symbol;
  std::string change;  ///< `in` or `out`.
  std::string reason;

  bool operator==(const MemberRow&) const = default;
};

/// Takes a run's results, in order. A host of the engine calls `record`, and `record_state` now and then and
/// at the end; the rest are for copying results that were stored.
class Recorder {
 public:
  virtual ~Recorder() = default;

  void record(const engine::Engine& engine, const engine::Outcome& outcome);
  /// What only the latest state can tell, such as the experts' wealth. It replaces the last call's.
  virtual void record_state(const engine::Engine& engine);

  /// The stocks that the weights of later decisions are for, in that order.
  virtual void record_members(const std::vector<std::string>& symbols) = 0;
  virtual void record_member_row(const MemberRow& row) = 0;
  /// A stock's weights, past and future, go under its new symbol.
  virtual void record_rename(const std::string& from, const std::string& to) = 0;
  virtual void record_decision(const engine::Decision& decision) = 0;
  virtual void record_fill(const engine::Fill& fill, const std::string& symbol) = 0;
  /// Replaces the last call's.
  virtual void record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) = 0;
  /// What would otherwise puzzle whoever reads the results.
  virtual void record_note(const std::string& /*note*/) {}

 private:
  bool knows_members_ = false;
};

/// The learner's place in the stream.
struct StreamPosition {
  std::string journal_id;
  std::uint64_t event = 0;
  std::uint32_t event_crc32 = 0;
  bool ended = false;
  std::optional<wire::Controls> controls;  ///< The latest decision.
};

struct Saved {
  StreamPosition progress;
  std::optional<RunSettings> settings;  ///< Empty if the service's own configuration is all there is.
  std::string checkpoint;               ///< Empty if there is none that can be used.
  std::string checkpoint_fault;         ///< Why one that was there cannot be.
};

/// Where the learner service keeps its work. The defaults suit one that is never resumed.
class ResultStore : public Recorder {
 public:
  virtual Saved restore() { return {}; }
  virtual void record_command(const Command& /*command*/) {}
  virtual void record_checkpoint(const std::function<std::string()>& /*make*/) {}
  /// Stores all that has been recorded, together with the place, or none of it.
  virtual void commit(const StreamPosition& /*progress*/) {}
};

}  // namespace indaba::store
