#include "settings_guard.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.hpp"

namespace indaba::store {
namespace {

SettingsByKey keys_starting(const config::Config& config, std::initializer_list<std::string_view> prefixes) {
  auto settings = config::flatten(config);
  std::erase_if(settings, [&](const auto& setting) {
    return std::ranges::none_of(prefixes, [&](auto prefix) { return setting.first.starts_with(prefix); });
  });
  return settings;
}

}  // namespace

SettingsByKey stream_settings(const config::Config& config) {
  return keys_starting(config, {"market.bar_", "market.skip_", "riskfree.annual_percent"});
}

void guard_settings(Database& database, const SettingsByKey& settings) {
  for (const auto& [key, value] : settings) {
    const auto stored = database.meta("setting " + key);
    if (!stored) database.set_meta("setting " + key, value);
    if (!stored || *stored == value) continue;
    throw InputError(fmt::format(
        "{} was made with {} = {}, but the configuration says {}; set it back{}, or use a new state folder",
        database.file().string(), key, *stored, value,
        key.starts_with("riskfree.") ? ", start, and apply the new file with `indabad change`" : ""));
  }
}

void forget_settings(Database& database) { database.write("DELETE FROM meta WHERE key LIKE 'setting %'"); }

}  // namespace indaba::store
