#include "store/run_folder.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/csv_out.hpp"
#include "base/error.hpp"
#include "config/version.hpp"
#include "engine/explanation.hpp"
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

void RunFolder::record_state(const engine::Engine& engine) {
  Recorder::record_state(engine);
  outline_.stuck.clear();
  for (const auto& stuck : engine.account().stuck_positions())
    outline_.stuck.push_back(describe(stuck, engine.symbols()));
  if (engine.model().outlook(model::Book::daily))
    outline_.explanation = engine::explain_books(engine.model(), engine.has_intraday_data());
}

void RunFolder::record_members(const std::vector<std::string>& symbols) { steps_->set_members(symbols); }

void RunFolder::record_member_row(const MemberRow& row) {
  steps_->add(row);
  if (row.reason != "start") ++outline_.member_changes;
}

void RunFolder::record_rename(const std::string& from, const std::string& to) { steps_->rename(from, to); }

void RunFolder::record_command(const Command& command) {
  commands_.push_back(command);
  if (command.kind == Command::Kind::transfer) steps_->show_transfers();
}

void RunFolder::record_decision(const engine::Decision& decision) {
  if (decision.sequence == 1) outline_.standing = engine::Standing(decision.account.capital);
  outline_.standing.add(decision.step, decision.account);
  steps_->add(decision);
  outline_.last = decision;
  outline_.last.step.weights = {};
  if (decision.sequence == 1) outline_.first = outline_.last;
  if (decision.step.kind == model::StepKind::daily) ++outline_.days;
  if (decision.step.kind != model::StepKind::bar) return;
  ++outline_.bars;
  if (std::ranges::any_of(decision.step.weights, [](double weight) { return weight != 0; }))
    ++outline_.bars_with_positions;
}

void RunFolder::record_fill(const engine::Fill& fill, const std::string& symbol) {
  steps_->add(fill, symbol);
  ++outline_.fills;
}

void RunFolder::record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) {
  if (experts_ != experts) experts_ = experts;
  expert_wealth_.assign(wealth.begin(), wealth.end());
  outline_.experts = experts.size();
}

void RunFolder::finish(const config::Config& config, const std::string& provenance_json) {
  steps_->close();
  outline_.universe = steps_->ever_members();
  write_experts();
  write_manifest(config, provenance_json);
  folder_.publish("run.json", {"analysis.json", "report.html", kJournalFile});
}

void RunFolder::write_experts() {
  TextFile file(folder_ / "experts.csv");
  file.buffer() = "rule,cluster,n1,n2,wealth\n";
  for (std::size_t i = 0; i < experts_.size(); ++i) {
    const auto& expert = experts_[i];
    std::string& row = file.buffer();
    base::append_text(row, expert.rule);
    base::append_text(row += ',', expert.cluster);
    end_row(row += fmt::format(",{},{}", expert.n1, expert.n2), std::array{expert_wealth_[i]});
  }
  file.close();
}

void RunFolder::write_manifest(const config::Config& config, const std::string& provenance_json) {
  using Json = nlohmann::ordered_json;
  Json manifest{{"format_version", kRunFormatVersion},
                {"version", config::version()},
                {"configuration", Json::parse(config::to_json(config::resolved(config)))},
                {"universe", outline_.universe}};
  if (!commands_.empty()) manifest["commands"] = Json::parse(to_json(commands_));
  if (!outline_.stuck.empty()) manifest["stuck"] = outline_.stuck;
  const std::filesystem::path calendar = config.market.calendar;
  if (calendar.is_absolute() && std::filesystem::exists(calendar)) {
    std::filesystem::copy_file(calendar, folder_ / kCalendarCopy);
    manifest["calendar_file"] = kCalendarCopy;
  }
  if (!provenance_json.empty()) manifest.update(Json::parse(provenance_json));
  TextFile file(folder_ / "run.json");
  file.buffer() = manifest.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
  file.close();
}

}  // namespace indaba::store
