#include "store/run_settings.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/error.hpp"

namespace indaba::store {
namespace {

constexpr std::array<std::string_view, 5> kCommandNames{"halt", "halt_and_flatten", "resume", "transfer",
                                                        "change"};

/// Those that a live feed is asked for.
const std::vector<std::string>& followed_symbols(const config::Config& config) {
  return config.feed.symbols.empty() ? config.model.universe.symbols : config.feed.symbols;
}

}  // namespace

std::string_view name_of(Command::Kind kind) { return kCommandNames.at(static_cast<std::size_t>(kind)); }

std::optional<Command::Kind> command_named(std::string_view name) {
  const auto found = std::ranges::find(kCommandNames, name);
  if (found == kCommandNames.end()) return std::nullopt;
  return static_cast<Command::Kind>(found - kCommandNames.begin());
}

const config::Config& RunSettings::latest() const {
  const auto change =
      std::ranges::find(commands.rbegin(), commands.rend(), Command::Kind::change, &Command::kind);
  return change == commands.rend() ? first : *change->configuration;
}

std::vector<engine::Command> RunSettings::engine_commands() const {
  std::set<std::string> ever_followed(followed_symbols(first).begin(), followed_symbols(first).end());
  std::vector<engine::Command> plain;
  for (const auto& command : commands) {
    plain.push_back({command.after_event, command.kind, command.amount});
    if (!command.configuration) continue;
    auto& model = plain.back().settings.emplace(config::engine_settings(*command.configuration)).model;
    model.experts.always_sums_pairs = engine_settings().model.experts.always_sums_pairs;
    auto& universe = model.universe;
    universe.awaits_listings = true;
    const auto& followed = followed_symbols(*command.configuration);
    if (command.configuration->feed.kind == config::FeedKind::file || followed.empty()) continue;
    ever_followed.insert(followed.begin(), followed.end());
    std::ranges::copy_if(ever_followed, std::back_inserter(universe.dropped), [&](const auto& symbol) {
      return std::ranges::find(followed, symbol) == followed.end();
    });
  }
  return plain;
}

std::string to_json(const std::vector<Command>& commands) {
  using Json = nlohmann::ordered_json;
  Json list = Json::array();
  for (const auto& command : commands) {
    Json& entry = list.emplace_back(Json{{"after_event", command.after_event},
                                         {"command", name_of(command.kind)},
                                         {"given_at", command.given_at}});
    if (command.kind == Command::Kind::transfer) entry["amount"] = command.amount;
    if (!command.configuration) continue;
    entry["differences"] = command.differences;
    entry["configuration"] = Json::parse(config::to_json(*command.configuration));
  }
  return list.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<Command> commands_from_json(const std::string& json, const std::string& origin) {
  using Json = nlohmann::ordered_json;
  try {
    std::vector<Command> commands;
    for (const auto& entry : Json::parse(json)) {
      const auto kind = command_named(entry.at("command").get<std::string>());
      if (!kind) throw InputError(origin + " is damaged: a command is of no known kind");
      Command& command = commands.emplace_back(Command{entry.at("after_event"), *kind, entry.at("given_at")});
      if (kind == Command::Kind::transfer) command.amount = entry.at("amount");
      if (kind != Command::Kind::change) continue;
      entry.at("differences").get_to(command.differences);
      command.configuration = config::from_json(entry.at("configuration").dump(), origin);
    }
    return commands;
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{} is damaged: {}", origin, error.what()));
  }
}

}  // namespace indaba::store
