#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "market/price_unit.hpp"

namespace indaba::config {

/// For market.calendar: the trading days are those of the daily data.
inline constexpr std::string_view kCalendarOfTheData = "data";

/// The text of the calendar file that ships under this name.
std::optional<std::string_view> built_in_calendar(std::string_view name);

/// Throws InputError with the cause.
market::PriceUnit price_unit_named(const std::string& code);

}  // namespace indaba::config
