#pragma once

#include <cstddef>
#include <functional>

namespace indaba::stats {

using Task = std::function<void(std::size_t index)>;

/// Calls `task` once for each index below `count`, in any order and on any threads. Each task here draws from
/// its own seed and writes to its own place, so results do not depend on how the work is split.
using ForEach = std::function<void(std::size_t count, const Task& task)>;

/// Told now and then what share of some serial work is done. It may throw, to stop the work.
using OnProgress = std::function<void(double fraction)>;

inline void in_turn(std::size_t count, const Task& task) {
  for (std::size_t index = 0; index < count; ++index) task(index);
}

}  // namespace indaba::stats
