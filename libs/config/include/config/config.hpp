#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "config/data_settings.hpp"
#include "config/feed_settings.hpp"
#include "config/service_settings.hpp"
#include "engine/engine_settings.hpp"
#include "market/calendar.hpp"
#include "model/settings.hpp"

namespace indaba::config {

/// The `market` table.
struct MarketSettings {
  std::string calendar = "XJSE";  ///< A built-in name, or the absolute path of a calendar file.
  market::BarGrid grid;
  market::PriceUnit price_unit;  ///< In place of the calendar's, if it has a code.
  bool is_calendar_given = false;
};

/// One line of the `sweep` table: a key, and the values to try, each as it would follow `--set key=`.
struct SweepAxis {
  std::string key;
  std::vector<std::string> values;
};

/// The configuration, checked, with every path absolute. It holds no secrets, only the names of their files.
struct Config {
  MarketSettings market;
  DataSettings data;
  RiskfreeSettings riskfree;
  model::Settings model;
  std::filesystem::path members_file;  ///< `universe.members`, whose rows the model has once they are read.
  bool is_stale_days_given = false;
  /// Known by its lack of universe.stale_days. Such a run keeps that version's stale days, sectors and sums.
  bool was_stored_by_version_0_1 = false;
  engine::AccountSettings account;
  FeedSettings feed;
  BusSettings bus;
  MonitorSettings monitor;
  std::vector<SweepAxis> sweep;  ///< Read by `indaba sweep` alone, and left out of to_json.
};

/// Reads `file`, or takes the defaults if it is empty, then applies each `table.key=value` of `overrides`.
/// Like everything here, it throws InputError naming the file, line or key.
Config load(const std::filesystem::path& file = {}, const std::vector<std::string>& overrides = {});

/// A copy with more overrides. Their paths are relative to the working directory.
Config overridden(Config config, const std::vector<std::string>& overrides);

/// For going on with what version 0.1 began: built-in clusters become the ones that it had.
Config with_sectors_of_version_0_1(Config config);

/// Every key, as a JSON object of tables; from_json reads it back.
std::string to_json(const Config& config);
Config from_json(const std::string& json, const std::string& origin);

/// Every `table.key` with its value as JSON text, for comparing configurations.
std::map<std::string, std::string> flatten(const Config& config);

/// A copy for storing, which names the defaults that could be others when it is read: the market's transfer
/// tax, and the stale days.
Config resolved(Config config);

/// The most bytes that this process may have: the machine's memory, or less if a limit says so.
double memory_limit();

/// Build the engine from this. $INDABA_INSTRUCTION_SET, if set, overrides the choice of kernels.
engine::Settings engine_settings(const Config& config);

market::Calendar load_calendar(const MarketSettings& settings);
/// The calendar's time zone, as `Africa/Johannesburg`.
std::string zone_name(const MarketSettings& settings);
/// What the prices, and so every sum of money, are in.
market::PriceUnit price_unit(const Config& config);
/// Takes an IANA name such as `Africa/Johannesburg`, or `UTC`.
market::TimeZone load_time_zone(const std::string& name);

}  // namespace indaba::config
