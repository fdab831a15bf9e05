#pragma once

#include <functional>
#include <string_view>

#include "stats/for_each.hpp"

namespace indaba::analysis {

/// Told what is being done, and how much of the whole is, on the thread that started the work.
using Progress = std::function<void(std::string_view activity, double fraction)>;

/// Spreads tasks over `jobs` threads, the caller's among them, starting them in order. With 0 it takes every
/// core that this process may use. After an exception no more tasks start, and it reaches the caller.
stats::ForEach on_threads(int jobs);

}  // namespace indaba::analysis
