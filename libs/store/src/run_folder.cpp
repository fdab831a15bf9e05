#include "store/run_folder.hpp"

#include <fmt/format.h>

#include "base/csv_out.hpp"
#include "base/error.hpp"
#include "step_files.hpp"
#include "store/journal.hpp"
#include "store/results.hpp"

namespace indaba::store {
namespace {

constexpr const char* kCalendarCopy = "calendar.toml";

std::filesystem::path unless_state_folder(const std::filesystem::path& folder) {
  if (std::filesystem::exists(folder / kResultsFile) || std::filesystem::exists(folder / "ingest.lock")) {
    throw InputError(folder.string() +
                     " is a service's state folder, whose journal this would overwrite; use another");
  }
  return folder;
}

}  // namespace

RunFolder::RunFolder(const std::filesystem::path& folder)
    : folder_(unless_state_folder(folder)), steps_(std::make_unique<StepFiles>(folder_)) {}

RunFolder::~RunFolder() = default;

std::filesystem::path RunFolder::journal_file() const { return folder_ / kJournalFile; }

void RunFolder::record_members(const std::vector<std::string>& symbols) { steps_->set_members(symbols); }

void RunFolder::record_member_row(const MemberRow& row) {
  RunSummary::record_member_row(row);
  steps_->add(row);
}

void RunFolder::record_rename(const std::string& from, const std::string& to) { steps_->rename(from, to); }

void RunFolder::record_command(const Command& command) {
  RunSummary::record_command(command);
  if (command.kind == Command::Kind::transfer) steps_->show_transfers();
}

void RunFolder::record_decision(const engine::Decision& decision) {
  RunSummary::record_decision(decision);
  steps_->add(decision);
}

void RunFolder::record_fill(const engine::Fill& fill, const std::string& symbol) {
  RunSummary::record_fill(fill, symbol);
  steps_->add(fill, symbol);
}

void RunFolder::finish(const config::Config& config, const std::string& provenance_json) {
  steps_->close();
  write_experts();
  write_manifest(config, provenance_json);
  folder_.publish("run.json", {"analysis.json", "report.html", kJournalFile});
}

void RunFolder::write_experts() {
  TextFile file(folder_ / "experts.csv");
  file.buffer() = "rule,cluster,n1,n2,wealth\n";
  for (std::size_t i = 0; i < experts().size(); ++i) {
    const auto& expert = experts()[i];
    std::string& row = file.buffer();
    base::append_text(row, expert.rule);
    base::append_text(row += ',', expert.cluster);
    end_row(row += fmt::format(",{},{}", expert.n1, expert.n2), std::array{expert_wealth()[i]});
  }
  file.close();
}

void RunFolder::write_manifest(const config::Config& config, const std::string& provenance_json) {
  const std::filesystem::path calendar = config.market.calendar;
  const bool own_calendar = calendar.is_absolute() && std::filesystem::exists(calendar);
  if (own_calendar) std::filesystem::copy_file(calendar, folder_ / kCalendarCopy);
  TextFile file(folder_ / "run.json");
  file.buffer() =
      conclude(steps_->ever_members(), config, provenance_json, own_calendar ? kCalendarCopy : "");
  file.close();
}

void copy_run(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (!std::filesystem::exists(from / "run.json")) throw InputError(from.string() + " no longer holds a run");
  StagedFolder folder(unless_state_folder(to));
  const std::vector<std::string> names{"pnl.csv",     "controls.csv", "experts.csv",   "fills.csv",
                                       "account.csv", "members.csv",  "analysis.json", "report.html",
                                       kJournalFile,  kCalendarCopy,  "run.json"};
  std::vector<std::string> outdated;
  for (const auto& name : names) {
    if (std::filesystem::exists(from / name)) {
      std::filesystem::copy_file(from / name, folder / name);
    } else if (name != kCalendarCopy) {
      outdated.push_back(name);
    }
  }
  folder.publish("run.json", outdated);
}

}  // namespace indaba::store
