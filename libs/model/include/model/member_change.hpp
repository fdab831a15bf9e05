#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "market/observation.hpp"

namespace indaba::model {

/// A stock joining the universe, or leaving it.
struct MemberChange {
  /// What puts a stock out, or what had kept it out.
  enum class Reason : std::uint8_t {
    start,     ///< Trading began.
    ranking,   ///< It is, or is not, among the most traded.
    listing,   ///< It was too new.
    stale,     ///< It had not traded for universe.stale_days.
    index,     ///< The dates of universe.members.
    delisted,  ///< By the actions file.
    settings,  ///< An operator changed them.
  };

  market::Date date;
  market::StockId stock = 0;
  bool joins = true;
  Reason reason = Reason::start;

  bool operator==(const MemberChange&) const = default;
};

/// As members.csv spells it.
constexpr std::string_view reason_for(const MemberChange& change) {
  if (change.joins && change.reason == MemberChange::Reason::stale) return "resumed";
  constexpr std::array kNames{"start", "ranking", "listing", "stale", "index", "delisted", "settings"};
  return kNames.at(static_cast<std::size_t>(change.reason));
}

}  // namespace indaba::model
