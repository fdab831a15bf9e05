#pragma once

// The keys `rules.NAME.buy` and the like, which exist for any NAME.

#include <string_view>

#include "schema.hpp"

namespace indaba::config {

inline constexpr std::string_view kRulePrefix = "rules.";

/// Makes the rule if it is new. `key` is what follows the prefix.
void set_rule_key(std::vector<formula::OwnRule>& rules, std::string_view key, const Value& value);
bool rule_key_takes_text(std::string_view key);
void append_rule_values(const std::vector<formula::OwnRule>& rules,
                        std::vector<std::pair<std::string, Value>>& values);

/// Throws InputError at a mistake in any formula. Returns how many experts the rules make in each cluster.
std::size_t check_own_rules(const Config& config);

}  // namespace indaba::config
