#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "config/config.hpp"
#include "engine/engine_settings.hpp"

namespace indaba::store {

/// What an operator told a live run, at its place in the stream.
struct Command {
  using Kind = engine::Command::Kind;

  std::uint64_t after_event = 0;
  Kind kind = Kind::halt;
  std::string given_at;  ///< Set by the store.
  std::string id;        ///< The client's name for a transfer, so that a repeated request is obeyed once.
  double amount = 0;     ///< Of a transfer: a deposit, or a withdrawal if negative.
  std::optional<config::Config> configuration;  ///< Of a change: the whole of it.
  std::vector<std::string> differences;         ///< Of a change: a line for each key.
};

/// As it is stored: `halt`, `halt_and_flatten`, `resume`, `transfer` or `change`.
std::string_view name_of(Command::Kind kind);
std::optional<Command::Kind> command_named(std::string_view name);

/// All that decides a run's results besides its events.
struct RunSettings {
  config::Config first;  ///< What it began with.
  std::vector<Command> commands;

  const config::Config& latest() const;

  // The two arguments of an engine::Engine.
  engine::Settings engine_settings() const { return config::engine_settings(first); }
  std::vector<engine::Command> engine_commands() const;
};

/// The `commands` of run.json, as JSON text, and back. `origin` names the file in an InputError.
std::string to_json(const std::vector<Command>& commands);
std::vector<Command> commands_from_json(const std::string& json, const std::string& origin);

}  // namespace indaba::store
