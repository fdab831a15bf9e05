#pragma once

#include <chrono>
#include <string_view>

namespace indaba::cli {

/// One line on stderr that rewrites itself, if stderr is a terminal. Use it from one thread at a time.
class Progress {
 public:
  Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  /// Cheap enough to call often: it draws at most ten times a second.
  void show(std::string_view activity, double fraction);
  void clear();

 private:
  bool on_terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_draw_;
};

}  // namespace indaba::cli
