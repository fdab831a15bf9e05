#pragma once

#include <functional>

#include "bus/loop.hpp"
#include "support/process.hpp"

namespace indaba::test {

/// Runs the loop until the condition holds. The limit only stops a broken test from hanging.
[[nodiscard]] inline bool run_until(bus::Loop& loop, const std::function<bool()>& condition) {
  return eventually([&] {
    bus::Timer pause(loop);
    pause.after(std::chrono::milliseconds{1}, [&] { loop.stop(); });
    loop.run();
    return condition();
  });
}

inline std::string free_endpoint() { return "tcp://127.0.0.1:" + std::to_string(free_port()); }

}  // namespace indaba::test
