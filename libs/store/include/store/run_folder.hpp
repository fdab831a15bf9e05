#pragma once

#include "config/config.hpp"
#include "store/result_store.hpp"
#include "store/staged_folder.hpp"

namespace indaba::store {

class StepFiles;

inline constexpr int kRunFormatVersion = 1;

/// Writes a run's folder, for a backtest and for an export alike. Nothing shows until `finish`.
class RunFolder final : public ResultStore {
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
    std::vector<std::string> stuck;        ///< A sentence for each position that is.
    std::vector<std::string> explanation;  ///< Why the books ended as they did, under the cost-aware policy.
    engine::Decision first;
    engine::Decision last;
    engine::Standing standing;
  };

  explicit RunFolder(const std::filesystem::path& folder);
  ~RunFolder() override;

  /// Where the journal goes. Close it before `finish`.
  std::filesystem::path journal_file() const;

  void record_state(const engine::Engine& engine) override;
  void record_members(const std::vector<std::string>& symbols) override;
  void record_member_row(const MemberRow& row) override;
  void record_rename(const std::string& from, const std::string& to) override;
  void record_decision(const engine::Decision& decision) override;
  void record_fill(const engine::Fill& fill, const std::string& symbol) override;
  void record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) override;
  /// Before any decision.
  void record_command(const Command& command) override;
  void record_note(const std::string& note) override { outline_.notes.push_back(note); }

  /// The keys of `provenance_json` join run.json.
  void finish(const config::Config& config, const std::string& provenance_json);

  const Outline& outline() const { return outline_; }

 private:
  void write_experts();
  void write_manifest(const config::Config& config, const std::string& provenance_json);

  StagedFolder folder_;
  std::unique_ptr<StepFiles> steps_;
  std::vector<model::Expert> experts_;
  std::vector<double> expert_wealth_;
  std::vector<Command> commands_;
  Outline outline_;
};

/// Writes a live run's results so far as a run's folder. Returns false if the state folder has no journal, as
/// when ingest runs on another host; the folder then lacks one too.
bool export_run(const std::filesystem::path& state, RunFolder& folder);

}  // namespace indaba::store
