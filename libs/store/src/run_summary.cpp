#include "store/run_summary.hpp"

#include <algorithm>

#include <nlohmann/json.hpp>

#include "config/version.hpp"
#include "engine/explanation.hpp"

namespace indaba::store {

void RunSummary::record_state(const engine::Engine& engine) {
  Recorder::record_state(engine);
  outline_.idle_rules = engine.model().idle_rules();
  outline_.stuck.clear();
  for (const auto& stuck : engine.account().stuck_positions())
    outline_.stuck.push_back(describe(stuck, engine.symbols()));
  if (engine.model().outlook(model::Book::daily))
    outline_.explanation = engine::explain_books(engine.model(), engine.has_intraday_data());
}

void RunSummary::record_member_row(const MemberRow& row) {
  if (row.reason != "start") ++outline_.member_changes;
}

void RunSummary::record_decision(const engine::Decision& decision) {
  if (decision.sequence == 1) outline_.standing = engine::Standing(decision.account.capital);
  outline_.standing.add(decision.step, decision.account);
  outline_.last = decision;
  outline_.last.step.weights = {};
  if (decision.sequence == 1) outline_.first = outline_.last;
  if (decision.step.kind == model::StepKind::daily) ++outline_.days;
  if (decision.step.kind != model::StepKind::bar) return;
  ++outline_.bars;
  if (std::ranges::any_of(decision.step.weights, [](double weight) { return weight != 0; }))
    ++outline_.bars_with_positions;
}

void RunSummary::record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) {
  if (experts_ != experts) experts_ = experts;
  expert_wealth_.assign(wealth.begin(), wealth.end());
  outline_.experts = experts.size();
}

std::string RunSummary::conclude(std::vector<std::string> universe, const config::Config& config,
                                 const std::string& provenance_json, const std::string& calendar_file) {
  using Json = nlohmann::ordered_json;
  outline_.universe = std::move(universe);
  Json manifest{{"format_version", kRunFormatVersion},
                {"version", config::version()},
                {"configuration", Json::parse(config::to_json(config::resolved(config)))},
                {"universe", outline_.universe}};
  if (!commands_.empty()) manifest["commands"] = Json::parse(to_json(commands_));
  if (!outline_.stuck.empty()) manifest["stuck"] = outline_.stuck;
  if (!calendar_file.empty()) manifest["calendar_file"] = calendar_file;
  if (!provenance_json.empty()) manifest.update(Json::parse(provenance_json));
  return manifest.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace indaba::store
