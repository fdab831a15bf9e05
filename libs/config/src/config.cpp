#include "config/config.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.hpp"
#include "calendar_file.hpp"
#include "rule_keys.hpp"
#include "sectors.hpp"
#include "toml_file.hpp"

namespace indaba::config {
namespace {

constexpr std::size_t kMaxExperts = 2'000'000;

void set_at(Schema& schema, const std::string& key, const Value& value, const std::string& place) {
  try {
    schema.set(key, value);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}", place, error.what()));
  }
}

std::string override_text(const Value& value) {
  return std::visit(
      []<class Held>(const Held& held) -> std::string {
        if constexpr (std::is_same_v<Held, std::monostate>) {
          return "";
        } else if constexpr (std::is_same_v<Held, std::vector<std::int64_t>> ||
                             std::is_same_v<Held, std::vector<std::string>>) {
          return fmt::format("[{}]", fmt::join(held, ", "));
        } else {
          return fmt::format("{}", held);
        }
      },
      value);
}

/// Each value is tried on a copy, so that a fault names its line and a path is made absolute.
void add_sweep_axis(Config& config, const std::filesystem::path& base, const std::string& key,
                    const toml::node& node) {
  if (const auto* table = node.as_table()) {
    for (const auto& [name, inner] : in_file_order(*table)) {
      add_sweep_axis(config, base, key.empty() ? name : fmt::format("{}.{}", key, name), *inner);
    }
    return;
  }
  if (!node.is_array() || node.as_array()->empty()) {
    throw InputError(fmt::format("{}: sweep.{} must be a list of the values to try", place_of(node), key));
  }
  SweepAxis axis{key, {}};
  Config trial = config;
  Schema schema(trial, base);
  for (const auto& value : *node.as_array()) {
    set_at(schema, key, to_value(value), place_of(value));
    const auto now = schema.values();
    axis.values.push_back(
        override_text(std::ranges::find(now, key, &std::pair<std::string, Value>::first)->second));
  }
  config.sweep.push_back(std::move(axis));
}

void apply_table(Schema& schema, const std::string& name, const toml::table& table) {
  for (const auto& [key, value] : in_file_order(table)) {
    set_at(schema, fmt::format("{}.{}", name, key), to_value(*value), place_of(*value));
  }
}

void apply_rule(Schema& schema, const std::string& name, const toml::table& rule) {
  // An empty table still makes a rule, which is then refused for having no formula.
  if (rule.empty()) set_at(schema, name + ".score", std::string{}, place_of(rule));
  apply_table(schema, name, rule);
}

void apply_file(Config& config, const std::filesystem::path& file) {
  const toml::table tables = read_toml(file);
  if (tables.contains("clusters")) config.model.clusters.clear();
  const auto base = std::filesystem::absolute(file).parent_path();
  Schema schema(config, base);
  for (const auto& [table, node] : in_file_order(tables)) {
    if (table == "sweep" && node->is_table()) {
      add_sweep_axis(config, base, "", *node);
      continue;
    }
    if (!node->is_table()) {
      set_at(schema, table, to_value(*node), place_of(*node));
      continue;
    }
    for (const auto& [key, value] : in_file_order(*node->as_table())) {
      const auto name = fmt::format("{}.{}", table, key);
      if (name.starts_with(kRulePrefix) && value->is_table()) {
        apply_rule(schema, name, *value->as_table());
      } else if (name == "data.columns" && value->is_table()) {
        apply_table(schema, name, *value->as_table());
      } else {
        set_at(schema, name, to_value(*value), place_of(*value));
      }
    }
  }
}

/// The value is TOML, but text needs no quotes.
Value override_value(const std::string& text, bool takes_text) {
  if (takes_text && text.find_first_of("[\"'") != 0) return text;
  for (const auto& attempt : {fmt::format("value = {}", text), fmt::format("value = [{}]", text)}) {
    try {
      if (text.empty()) break;
      const Value value = to_value(*toml::parse(attempt).get("value"));
      // A list of names that look like numbers is still a list of names.
      return takes_text && std::holds_alternative<std::vector<std::int64_t>>(value) ? text : value;
    } catch (const toml::parse_error&) {
      continue;
    }
  }
  return text;
}

void apply_overrides(Config& config, const std::vector<std::string>& overrides) {
  Schema schema(config, std::filesystem::current_path());
  for (const auto& assignment : overrides) {
    const auto equals = assignment.find('=');
    if (equals == std::string::npos) {
      throw InputError(fmt::format("--set {}: expected table.key=value", assignment));
    }
    const std::string key = assignment.substr(0, equals);
    set_at(schema, key, override_value(assignment.substr(equals + 1), schema.takes_text(key)), "--set");
  }
}

void check_experts(const Config& config) {
  const auto& settings = config.model;
  const auto& experts = settings.experts;
  if (experts.rules.empty() && settings.own_rules.empty()) {
    throw InputError("experts.rules is empty, and there is no [rules.NAME] table");
  }
  if (experts.short_lookbacks.empty()) throw InputError("experts.short is empty");
  std::size_t pairs = 0;
  for (const int n1 : experts.short_lookbacks) {
    pairs += std::ranges::count_if(experts.long_lookbacks, [n1](int n2) { return n1 < n2; });
  }
  std::size_t count = check_own_rules(config);
  for (const auto rule : experts.rules) {
    count +=
        model::info(rule).kind == model::RuleKind::signal_of_pair ? pairs : experts.short_lookbacks.size();
  }
  if (count == 0) {
    throw InputError(
        "experts.long has no look-back above one of experts.short, so experts.rules makes no expert");
  }
  count *= settings.clusters.size() + 1;
  if (count > kMaxExperts) {
    throw InputError(fmt::format(
        "experts.short, experts.long and the clusters make {} experts; the limit is {}", count, kMaxExperts));
  }
}

void check(const Config& config) {
  check_experts(config);
  if (config.data.from && config.data.to && *config.data.from > *config.data.to) {
    throw InputError("data.from is after data.to");
  }
  if (config.market.calendar == kCalendarOfTheData && config.feed.kind != FeedKind::file) {
    throw InputError(
        "market.calendar = \"data\" does not know when the next day opens, which a live feed must; name the "
        "exchange's calendar or write a calendar file");
  }
  if (!config.riskfree.file.empty() && config.riskfree.annual_percent != 0) {
    throw InputError("riskfree.file and riskfree.annual_percent are both set; keep one");
  }
}

}  // namespace

Config load(const std::filesystem::path& file, const std::vector<std::string>& overrides) {
  Config config;
  config.model.clusters = jse_sectors();
  if (!file.empty()) apply_file(config, file);
  return overridden(std::move(config), overrides);
}

Config overridden(Config config, const std::vector<std::string>& overrides) {
  // The first cluster that a user names replaces the built-in ones, here as in a file.
  const auto names_cluster = [](const std::string& assignment) {
    return assignment.starts_with("clusters.");
  };
  if (std::ranges::any_of(overrides, names_cluster) && config.model.clusters == jse_sectors()) {
    config.model.clusters.clear();
  }
  apply_overrides(config, overrides);
  check(config);
  return config;
}

}  // namespace indaba::config
