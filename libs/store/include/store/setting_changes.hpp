#pragma once

#include <string>
#include <vector>

#include "config/config.hpp"

namespace indaba::store {

/// A key that bears on the learner's results, and differs between two configurations.
struct SettingChange {
  enum class Effect { at_once, at_next_open, after_relearning, never };

  std::string key;
  std::string from;  ///< As JSON, cut short if it is long.
  std::string to;
  Effect effect = Effect::at_once;
};

/// The order of a list of symbols or of look-backs is no change.
std::vector<SettingChange> setting_changes(const config::Config& from, const config::Config& to);

/// The key, its values and when the change takes effect, in a line.
std::string describe(const SettingChange& change);
/// The same line for any key, with its values as config::flatten gives them.
std::string describe_change(std::string_view key, std::string_view from, std::string_view to,
                            std::string_view when);

/// `wanted` with what it leaves to defaults filled in, as a run that began with `first` takes them. A run
/// that version 0.1 began has no stale days unless they are asked for.
config::Config as_continuation_of(const config::Config& first, config::Config wanted);

}  // namespace indaba::store
