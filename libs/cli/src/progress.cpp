#include "cli/progress.hpp"

#include <unistd.h>

#include <algorithm>

#include <fmt/core.h>

namespace indaba::cli {

Progress::Progress() : on_terminal_(isatty(STDERR_FILENO) == 1) {}

void Progress::show(std::string_view activity, double fraction) {
  if (!on_terminal_) return;
  const auto now = std::chrono::steady_clock::now();
  if (now < next_draw_) return;
  next_draw_ = now + std::chrono::milliseconds{100};
  constexpr int kWidth = 30;
  const double done = std::clamp(fraction, 0.0, 1.0);
  const std::string filled(static_cast<std::size_t>(done * kWidth), '#');
  fmt::print(stderr, "\r\x1b[K[{:.<{}}] {:3.0f}%  {}", filled, kWidth, 100 * done, activity);
  drawn_ = true;
}

void Progress::clear() {
  if (drawn_) std::fputs("\r\x1b[K", stderr);
  drawn_ = false;
}

}  // namespace indaba::cli
