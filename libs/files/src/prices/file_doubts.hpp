#pragma once

// Warnings that only a history's files together can give.

#include <deque>

#include "prices/price_file.hpp"

namespace indaba::files {

using PriceFiles = std::deque<PriceFile>;

/// Of the first file whose rows do not fit the calendar.
void warn_of_calendar(const PriceFiles& files, Notes& warnings);
/// Of files whose names differ by more than dates and numbers, yet give one symbol.
void warn_of_shared_symbols(const PriceFiles& files, Notes& warnings);
/// Of bars that straddle those of `grid`, and of daily bars beside longer ones.
void warn_of_bar_lengths(const PriceFiles& files, const market::BarGrid& grid, Notes& warnings);
/// A week that is dated late is traded on what became known after it ended. So where a week's stamp is only
/// guessed, signals or memberships throw InputError, and declared actions get a warning.
void doubt_weeks_beside_other_dates(const PriceFiles& files, const config::DataSettings& settings,
                                    bool has_memberships, Notes& warnings);

}  // namespace indaba::files
