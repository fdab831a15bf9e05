#pragma once

// How the terminal and the page both spell a status.

#include <cmath>
#include <string>
#include <vector>

#include <fmt/core.h>

#include "wire/learner_messages.hpp"

namespace indaba::monitor {

inline double figure(const wire::Status& status, const std::string& name) {
  const auto found = status.figures.find(name);
  return found == status.figures.end() ? 0 : found->second;
}

inline std::string percent(double fraction) { return fmt::format("{:+.2f}%", 100 * fraction + 0.0); }

/// The first row is the heading; the first column is text, and the rest are numbers.
using Table = std::vector<std::vector<std::string>>;

Table profit_table(const wire::Status& status);
Table holdings_table(const wire::Status& status);
/// What sets the account apart from the model.
Table account_table(const wire::Status& status);
/// The account's state and equity.
std::string account_line(const wire::Status& status);

}  // namespace indaba::monitor
