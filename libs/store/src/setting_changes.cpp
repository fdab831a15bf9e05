#include "store/setting_changes.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

namespace indaba::store {
namespace {

using Effect = SettingChange::Effect;

constexpr std::size_t kLongestValueShown = 200;
constexpr const char* kNotSet = "(not set)";

bool is_unset(std::string_view json) { return json == "null" || json == R"("")"; }

std::map<std::string, std::string> result_settings(config::Config config) {
  auto& model = config.model;
  std::ranges::sort(model.universe.symbols);
  std::ranges::sort(model.experts.short_lookbacks);
  std::ranges::sort(model.experts.long_lookbacks);
  std::vector<std::string> cluster_names;
  for (auto& cluster : model.clusters) {
    std::ranges::sort(cluster.symbols);
    cluster_names.push_back(cluster.name);
  }
  config.members_file.clear();  // Its rows count, and not where it is.

  auto settings = config::flatten(config::resolved(config));
  std::erase_if(settings, [](const auto& setting) {
    const auto prefixes = {"universe.", "experts.", "rules.", "clusters.", "policy.", "account."};
    const bool is_unused_lookback = setting.first.starts_with("rules.") && setting.second == "[]";
    return is_unset(setting.second) || is_unused_lookback ||
           std::ranges::none_of(prefixes,
                                [&](const char* prefix) { return setting.first.starts_with(prefix); });
  });
  settings["clusters"] = fmt::format("[{}]", fmt::join(cluster_names, ", "));
  return settings;
}

Effect effect_of(const std::string& key, const std::string& from, const std::string& to) {
  if (key == "account.capital") return Effect::never;
  if (key.starts_with("account.") || key == "policy.cost_bp" || key == "policy.risk_aversion")
    return Effect::at_once;
  return key == "universe.symbols" && from != "[]" && to != "[]" ? Effect::at_next_open
                                                                 : Effect::after_relearning;
}

std::string cut_short(const std::string& value) {
  return value.size() <= kLongestValueShown
             ? value
             : value.substr(0, value.rfind(',', kLongestValueShown) + 1) + "...";
}

}  // namespace

std::vector<SettingChange> setting_changes(const config::Config& from, const config::Config& to) {
  auto before = result_settings(from);
  auto after = result_settings(to);
  for (const auto& [key, value] : before) after.emplace(key, kNotSet);
  std::vector<SettingChange> changes;
  for (const auto& [key, value] : after) {
    const std::string& old = before.emplace(key, kNotSet).first->second;
    if (old != value) changes.push_back({key, cut_short(old), cut_short(value), effect_of(key, old, value)});
  }
  return changes;
}

std::string describe(const SettingChange& change) {
  constexpr std::array kEffects{
      "at once", "at the next open", "at the next open, having learned again from the journal",
      "but it cannot change, as past returns are measured from it; use indabad deposit or withdraw"};
  return describe_change(change.key, change.from, change.to,
                         kEffects.at(static_cast<std::size_t>(change.effect)));
}

std::string describe_change(std::string_view key, std::string_view from, std::string_view to,
                            std::string_view when) {
  const auto shown = [](std::string_view value) { return is_unset(value) ? kNotSet : value; };
  return fmt::format("{}: from {} to {}, {}", key, shown(from), shown(to), when);
}

config::Config as_continuation_of(const config::Config& first, config::Config wanted) {
  if (first.was_stored_by_version_0_1) {
    if (!wanted.is_stale_days_given) wanted.model.universe.stale_days = 0;
    if (wanted.model.clusters != first.model.clusters)
      wanted = config::with_sectors_of_version_0_1(std::move(wanted));
  }
  return config::resolved(std::move(wanted));
}

}  // namespace indaba::store
