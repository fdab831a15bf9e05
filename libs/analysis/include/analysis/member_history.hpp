#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "market/events.hpp"
#include "model/member_change.hpp"

namespace indaba::analysis {

/// One stay of a stock in the universe. The reasons are as members.csv spells them.
struct Spell {
  std::string symbol;  ///< Its latest.
  market::Date joined;
  std::string_view joined_for;
  std::optional<market::Date> left;
  std::string_view left_for;
};

/// In the order in which they began. `symbols` are by StockId.
std::vector<Spell> spells_of(std::span<const model::MemberChange> changes,
                             std::span<const std::string> symbols);

/// A warning, if the stream covers many years and none of its stocks ends early.
std::optional<std::string> survivorship_warning(std::span<const market::Event> events);

}  // namespace indaba::analysis
