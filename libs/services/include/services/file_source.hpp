#pragma once

#include <functional>
#include <memory>

#include "bus/loop.hpp"
#include "feeds/source.hpp"
#include "files/event_reader.hpp"
#include "store/journal.hpp"

namespace indaba::services {

struct FilePlayback {
  double speed = 0;  ///< A multiple of real time, skipping closed hours; 0 for no waiting.
  std::function<void(double)> on_progress;
  market::Date live_from =
      market::Date::min();  ///< Earlier days are a warm-up, and are played without waiting.
};

/// The `file` feed. It first reads past what the journal already holds, and throws InputError if the files no
/// longer give those very events. All that it is given must outlive it.
std::unique_ptr<feeds::Source> open_file_source(bus::Loop& loop, files::EventReader& reader,
                                                store::Journal& journal, feeds::Outlet& outlet,
                                                FilePlayback playback);

/// The same with a reader of its own, so that its stocks and its interest rate can be changed while it runs.
std::unique_ptr<feeds::Source> open_file_source(bus::Loop& loop, const config::Config& config,
                                                const market::Calendar& calendar, store::Journal& journal,
                                                feeds::Outlet& outlet, const feeds::Resume& resume);

}  // namespace indaba::services
