#pragma once

#include <algorithm>
#include <atomic>
#include <mutex>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

#include "analysis/workers.hpp"

namespace indaba::python {

/// Between a long call, which never takes the GIL, and the Python thread that waits for it.
class Watch {
 public:
  /// Throws once the call is to stop.
  void tell(std::string_view activity, double fraction) {
    if (stopped_) throw std::runtime_error("interrupted");
    const std::scoped_lock lock(guard_);
    activity_ = activity;
    fraction_ = std::clamp(fraction, 0.0, 1.0);
  }

  analysis::Progress progress() { return std::bind_front(&Watch::tell, this); }

  std::pair<std::string, double> latest() {
    const std::scoped_lock lock(guard_);
    return {activity_, fraction_};
  }

  void stop() { stopped_ = true; }

 private:
  std::atomic<bool> stopped_ = false;
  std::mutex guard_;
  std::string activity_;
  double fraction_ = 0;
};

}  // namespace indaba::python
