#pragma once

#include <map>
#include <string>

#include "config/config.hpp"
#include "database.hpp"

namespace indaba::store {

using SettingsByKey = std::map<std::string, std::string>;

/// The keys that shape the stream.
SettingsByKey stream_settings(const config::Config& config);

/// Stores the settings in a new database. In an old one, throws InputError naming the first that differs.
void guard_settings(Database& database, const SettingsByKey& settings);
/// For a database that holds nothing of value yet, and so can take a corrected configuration.
void forget_settings(Database& database);

}  // namespace indaba::store
