#pragma once

#include "config/config.hpp"
#include "store/result_store.hpp"

namespace indaba::store {

inline constexpr int kRunFormatVersion = 1;

/// The part of a run's results that does not grow with its steps. A folder and a run in memory both keep it.
class RunSummary : public ResultStore {
 public:
  /// Enough for a summary. The decisions' weights are not kept.
  struct Outline {
    std::vector<std::string> universe;  ///< Every stock that was ever a member, once it is finished.
    std::uint64_t member_changes = 0;   ///< After the first members.
    std::size_t experts = 0;
    std::uint64_t days = 0;
    std::uint64_t bars = 0;
    std::uint64_t bars_with_positions = 0;
    std::uint64_t fills = 0;
    std::vector<std::string> notes;
    std::vector<std::string> idle_rules;
    std::vector<std::string> stuck;        ///< A sentence for each position that is.
    std::vector<std::string> explanation;  ///< Why the books ended as they did, under the cost-aware policy.
    engine::Decision first;
    engine::Decision last;
    engine::Standing standing;
  };

  void record_state(const engine::Engine& engine) override;
  void record_member_row(const MemberRow& row) override;
  void record_decision(const engine::Decision& decision) override;
  void record_fill(const engine::Fill& /*fill*/, const std::string& /*symbol*/) override { ++outline_.fills; }
  void record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) override;
  void record_command(const Command& command) override { commands_.push_back(command); }
  void record_note(const std::string& note) override { outline_.notes.push_back(note); }

  const Outline& outline() const { return outline_; }

 protected:
  const std::vector<model::Expert>& experts() const { return experts_; }
  const std::vector<double>& expert_wealth() const { return expert_wealth_; }

  /// Completes the outline, and gives the text of run.json, which the keys of `provenance_json` join.
  /// `calendar_file` is the name of the calendar's copy, if there is one.
  std::string conclude(std::vector<std::string> universe, const config::Config& config,
                       const std::string& provenance_json, const std::string& calendar_file = {});

 private:
  std::vector<model::Expert> experts_;
  std::vector<double> expert_wealth_;
  std::vector<Command> commands_;
  Outline outline_;
};

}  // namespace indaba::store
