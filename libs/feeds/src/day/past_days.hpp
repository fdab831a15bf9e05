#pragma once

// The days before the stream takes a stock up: those of the files that warm a new stream, and those of a
// stock that joins a running one.

#include <map>

#include "feed_context.hpp"
#include "files/event_reader.hpp"

namespace indaba::feeds {

/// Reads data.bars and data.daily as a backtest does, up to the day before `date`. `symbols` are sorted.
files::EventReader read_files_before(market::Date date, config::Config config,
                                     const market::Calendar& calendar,
                                     const std::vector<std::string>& symbols);

/// What a vendor or a sender has told of a stock's days before it joins.
struct PastDays {
  std::map<market::Date, market::Bar> closes;
  std::map<market::Date, market::CorporateAction> actions;
  bool is_complete = false;  ///< The vendor has been asked.

  void add(const market::CorporateAction& action);
};

/// Mends the days before `date`, and makes them comparable with the last. Any files fill in the earlier days.
/// Throws InputError if those cannot be read.
market::Listing listing_of(const std::string& symbol, PastDays past, market::Date date,
                           const config::Config& config, const FeedContext& feed);

}  // namespace indaba::feeds
