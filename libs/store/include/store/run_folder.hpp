#pragma once

#include "config/config.hpp"
#include "store/run_summary.hpp"
#include "store/staged_folder.hpp"

namespace indaba::store {

class StepFiles;

/// Writes a run's folder, for a backtest and for an export alike. Nothing shows until `finish`.
class RunFolder final : public RunSummary {
 public:
  explicit RunFolder(const std::filesystem::path& folder);
  ~RunFolder() override;

  /// Where the journal goes. Close it before `finish`.
  std::filesystem::path journal_file() const;

  void record_members(const std::vector<std::string>& symbols) override;
  void record_member_row(const MemberRow& row) override;
  void record_rename(const std::string& from, const std::string& to) override;
  void record_decision(const engine::Decision& decision) override;
  void record_fill(const engine::Fill& fill, const std::string& symbol) override;
  /// Before any decision.
  void record_command(const Command& command) override;

  /// The keys of `provenance_json` join run.json.
  void finish(const config::Config& config, const std::string& provenance_json);

 private:
  void write_experts();
  void write_manifest(const config::Config& config, const std::string& provenance_json);

  StagedFolder folder_;
  std::unique_ptr<StepFiles> steps_;
};

/// Copies a run's own files, in place of any run that `to` holds.
void copy_run(const std::filesystem::path& from, const std::filesystem::path& to);

/// Writes a live run's results so far as a run's folder. Returns false if the state folder has no journal, as
/// when ingest runs on another host; the folder then lacks one too.
bool export_run(const std::filesystem::path& state, RunFolder& folder);

}  // namespace indaba::store
