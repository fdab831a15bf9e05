#include "store/run_folder.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/csv_out.hpp"
#include "base/error.hpp"
#include "config/version.hpp"
#include "results_format.hpp"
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

void RunFolder::record_universe(const std::vector<std::string>& symbols) {
  outline_.universe = symbols;
  steps_->name_stocks(symbols);
}

void RunFolder::record_decision(const Decision& decision) {
  steps_->add(decision);
  outline_.last = decision;
  outline_.last.step.weights = {};
  if (decision.sequence == 1) outline_.first = outline_.last;
  if (decision.step.kind == model::StepKind::daily) ++outline_.days;
  if (decision.step.kind != model::StepKind::bar) return;
  ++outline_.bars;
  if (decision.step.cost.total() > 0) ++outline_.bars_with_positions;
}

void RunFolder::record_fill(const engine::Fill& fill, const std::string& symbol) {
  steps_->add(fill, symbol);
  ++outline_.fills;
}

void RunFolder::record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) {
  if (experts_.empty()) experts_ = experts;
  expert_wealth_.assign(wealth.begin(), wealth.end());
  outline_.experts = experts.size();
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
  for (std::size_t i = 0; i < experts_.size(); ++i) {
    const auto& expert = experts_[i];
    std::string& row = file.buffer() += info(expert.rule).name;
    base::append_text(row += ',', expert.cluster);
    end_row(row += fmt::format(",{},{}", expert.n1, expert.n2), std::array{expert_wealth_[i]});
  }
  file.close();
}

void RunFolder::write_manifest(config::Config config, const std::string& provenance_json) {
  using Json = nlohmann::ordered_json;
  config.account = config::account_settings(config);
  Json manifest{{"format_version", kRunFormatVersion},
                {"version", config::version()},
                {"configuration", Json::parse(config::to_json(config))},
                {"universe", outline_.universe}};
  for (const auto& command : commands_) {
    manifest["commands"].push_back({{"after_event", command.after_event},
                                    {"command", command_name(command.command)},
                                    {"given_at", command.given_at}});
  }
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
