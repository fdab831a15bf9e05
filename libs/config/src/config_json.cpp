#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/error.hpp"
#include "config/config.hpp"
#include "rule_keys.hpp"
#include "schema.hpp"

namespace indaba::config {
namespace {

using Json = nlohmann::ordered_json;

Json json_of(const Value& value) {
  return std::visit(
      []<class Held>(const Held& held) {
        if constexpr (std::is_same_v<Held, std::monostate>) {
          return Json{};
        } else {
          return Json(held);
        }
      },
      value);
}

Value value_of(const Json& json) {
  if (json.is_boolean()) return json.get<bool>();
  if (json.is_number_integer()) return json.get<std::int64_t>();
  if (json.is_number()) return json.get<double>();
  if (json.is_string()) return json.get<std::string>();
  if (!json.empty() && json.front().is_number()) return json.get<std::vector<std::int64_t>>();
  return json.get<std::vector<std::string>>();
}

void set_from(Schema& schema, const std::string& key, const Json& value) {
  if (value.is_object() && key.starts_with(kRulePrefix)) {
    for (const auto& [field, inner] : value.items())
      schema.set(fmt::format("{}.{}", key, field), value_of(inner));
  } else if (!value.is_null()) {
    schema.set(key, value_of(value));
  }
}

// A path need not be UTF-8.
std::string text_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

}  // namespace

std::string to_json(const Config& config) {
  Config copy = config;
  Json tables;
  for (const auto& [key, value] : Schema(copy, {}).values()) {
    const auto dot = key.find('.');
    Json& table = tables[key.substr(0, dot)];
    if (key.starts_with(kRulePrefix)) {
      const auto last_dot = key.rfind('.');
      table[key.substr(dot + 1, last_dot - dot - 1)][key.substr(last_dot + 1)] = json_of(value);
    } else {
      table[key.substr(dot + 1)] = json_of(value);
    }
  }
  return text_of(tables);
}

Config from_json(const std::string& json, const std::string& origin) {
  try {
    Config config;
    Schema schema(config, {});
    const Json tables = Json::parse(json);
    for (const auto& [table, keys] : tables.items()) {
      for (const auto& [key, value] : keys.items()) {
        set_from(schema, fmt::format("{}.{}", table, key), value);
      }
    }
    if (!tables.contains(Json::json_pointer{"/universe/stale_days"})) {
      config.was_stored_by_version_0_1 = config.is_stale_days_given = true;
      config.model.universe.stale_days = 0;
    }
    return config;
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: {}", origin, error.what()));
  }
}

std::map<std::string, std::string> flatten(const Config& config) {
  Config copy = config;
  std::map<std::string, std::string> values;
  for (const auto& [key, value] : Schema(copy, {}).values()) values[key] = text_of(json_of(value));
  return values;
}

}  // namespace indaba::config
