#include "stream_changes.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "store/setting_changes.hpp"

namespace indaba::services {
namespace {

constexpr const char* kChangesNote = "changes";

std::string changes_json(const std::vector<feeds::StreamChange>& changes) {
  auto list = nlohmann::json::array();
  for (const auto& [after, settings] : changes) {
    list.push_back({{"after", after == market::Date::min() ? "" : market::format_date(after)},
                    {"symbols", settings.symbols},
                    {"riskfree_file", settings.riskfree.file.string()},
                    {"annual_percent", settings.riskfree.annual_percent}});
  }
  return list.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

std::vector<feeds::StreamChange> changes_in(const std::string& json) {
  std::vector<feeds::StreamChange> changes;
  try {
    for (const auto& change : nlohmann::json::parse(json)) {
      changes.push_back(
          {market::parse_date(change.at("after").get<std::string>()).value_or(market::Date::min()),
           {change.at("symbols").get<std::vector<std::string>>(),
            {change.at("riskfree_file").get<std::string>(), change.at("annual_percent").get<double>()}}});
    }
  } catch (const nlohmann::json::exception&) {
    throw InputError("the journal is damaged (its list of changes cannot be read); restore it from a backup");
  }
  return changes;
}

/// Empty if they are the same.
std::string symbols_difference(const std::vector<std::string>& old, const std::vector<std::string>& wanted) {
  if (old == wanted) return {};
  if (wanted.empty()) return "takes every stock in the files";
  if (old.empty()) return fmt::format("keeps only {}", fmt::join(wanted, ", "));
  std::vector<std::string> added, dropped, parts;
  std::ranges::set_difference(wanted, old, std::back_inserter(added));
  std::ranges::set_difference(old, wanted, std::back_inserter(dropped));
  if (!added.empty()) parts.push_back(fmt::format("adds {}", fmt::join(added, ", ")));
  if (!dropped.empty()) parts.push_back(fmt::format("drops {}", fmt::join(dropped, ", ")));
  return fmt::to_string(fmt::join(parts, " and "));
}

void require_universe_in_feed(const config::Config& config) {
  const auto symbols = feeds::stream_settings_of(config).symbols;
  for (const auto& symbol : config.model.universe.symbols) {
    if (!std::ranges::binary_search(symbols, symbol))
      throw InputError(fmt::format("universe.symbols has {}, which feed.symbols lacks", symbol));
  }
}

}  // namespace

StreamChanges::StreamChanges(config::Config running, store::Journal& journal)
    : running_(std::move(running)), journal_(&journal) {
  if (journal.latest() == 0) journal.set_note(kChangesNote, "[]");
  journal.guard(running_);
  changes_ = changes_in(journal.note(kChangesNote).value_or("[]"));
  if (changes_.empty()) return;
  const feeds::StreamSettings last = changes_.back().settings;
  const auto difference = symbols_difference(last.symbols, feeds::stream_settings_of(running_).symbols);
  if (!difference.empty()) {
    throw InputError(fmt::format(
        "beside the journal's stocks, the configuration {}; set it back, start, and apply the new file with "
        "`indabad change`, or use a new state folder",
        difference));
  }
  // The risk-free file may have been moved.
  for (auto& change : changes_) {
    config::RiskfreeSettings& riskfree = change.settings.riskfree;
    if (!riskfree.file.empty() && riskfree.file == last.riskfree.file) riskfree.file = running_.riskfree.file;
  }
}

StreamChanges::Answer StreamChanges::consider(const std::string& configuration_json, bool apply,
                                              feeds::Source* source) {
  Answer answer;
  config::Config wanted;
  std::optional<feeds::PreparedChange> prepared;
  std::vector<std::string> changeable;
  try {
    wanted = config::from_json(configuration_json, "the new configuration");
    answer.reply.differences = changeable = changeable_differences(wanted);
    std::ranges::copy(other_differences(wanted), std::back_inserter(answer.reply.differences));
    require_universe_in_feed(wanted);
    if (changeable.empty()) return answer;
    if (source == nullptr) throw InputError("the stream has ended, so its stocks and interest rate stay");
    prepared = source->prepare(feeds::stream_settings_of(wanted));
  } catch (const InputError& error) {
    answer.reply.refusal = error.what();
  }
  if (!prepared || !apply) return answer;
  store(prepared->after, wanted);
  prepared->take_effect();
  answer.applied = std::move(changeable);
  return answer;
}

std::vector<std::string> StreamChanges::changeable_differences(const config::Config& wanted) const {
  std::vector<std::string> lines;
  const auto symbols = symbols_difference(feeds::stream_settings_of(running_).symbols,
                                          feeds::stream_settings_of(wanted).symbols);
  if (!symbols.empty()) lines.push_back(fmt::format("the stream {}, at the next open", symbols));
  const auto before = config::flatten(running_);
  for (const auto& [key, value] : config::flatten(wanted)) {
    if (key.starts_with("riskfree.") && before.at(key) != value)
      lines.push_back(store::describe_change(key, before.at(key), value, "at once"));
  }
  return lines;
}

/// Throws InputError for one that can never be made.
std::vector<std::string> StreamChanges::other_differences(const config::Config& wanted) const {
  std::vector<std::string> lines;
  const auto before = config::flatten(running_);
  for (const auto& [key, value] : config::flatten(wanted)) {
    const bool is_ingests =
        key.starts_with("feed.") || key.starts_with("market.") || key.starts_with("data.");
    const auto old = before.find(key);
    if (!is_ingests || key == "feed.symbols" || old == before.end() || old->second == value) continue;
    if (store::Journal::is_fixed_by(key) || key == "feed.intraday" || key == "feed.live_from") {
      throw InputError(fmt::format(
          "{} cannot change from {} to {}, since the stored bars were made by it; use a new state folder",
          key, old->second, value));
    }
    lines.push_back(store::describe_change(key, old->second, value, "once ingest is restarted"));
  }
  return lines;
}

void StreamChanges::store(market::Date after, const config::Config& wanted) {
  if (changes_.empty()) changes_.push_back({.settings = feeds::stream_settings_of(running_)});
  changes_.push_back({after, feeds::stream_settings_of(wanted)});
  running_.riskfree = wanted.riskfree;
  running_.feed.symbols = changes_.back().settings.symbols;
  running_.model.universe.symbols = changes_.back().settings.symbols;
  journal_->set_note(kChangesNote, changes_json(changes_));
  journal_->adopt(running_);
  journal_->commit();
}

}  // namespace indaba::services
