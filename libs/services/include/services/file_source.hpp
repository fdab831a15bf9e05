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
};

/// The `file` feed. It first reads past what the journal already holds, and throws InputError if the files no
/// longer give those very events. All that it is given must outlive it.
std::unique_ptr<feeds::Source> open_file_source(bus::Loop& loop, files::EventReader& reader,
                                                store::Journal& journal, feeds::Outlet& outlet,
                                                FilePlayback playback);

}  // namespace indaba::services
