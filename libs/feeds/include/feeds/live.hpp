#pragma once

// The live feeds: push, yahoo, eodhd and alpaca.

#include <memory>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "feeds/source.hpp"
#include "market/calendar.hpp"

namespace indaba::bus {
class Context;
}

namespace indaba::feeds {

/// The source that feed.kind names. The loop, the calendar, the outlet and the context must outlive it.
/// Throws InputError for settings that cannot work, or that do not match the journal.
std::unique_ptr<Source> open_live_source(boost::asio::io_context& loop, const config::Config& config,
                                         const market::Calendar& calendar, Outlet& outlet, Resume resume,
                                         bus::Context& context);

struct FeedCheck {
  bool works = false;
  std::vector<std::string> lines;  ///< Printable: what was tried and seen, and what to do about a failure.
};

/// Tries the configured feed once, without retrying, and stores nothing. Throws InputError as above.
FeedCheck check_feed(const config::Config& config);

}  // namespace indaba::feeds
