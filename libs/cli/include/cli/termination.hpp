#pragma once

// SIGTERM and Ctrl-C are taken by a thread of their own, so a program ends promptly whatever it is busy with.

#include <functional>
#include <string>

namespace indaba::cli {

/// From here on either signal discards unfinished output and ends the process. Call it before starting any
/// thread.
void end_on_termination(std::string program_name);

/// For a command whose normal end is a signal. `ask_to_stop` is called first, from another thread, if this
/// still lives. A process that has not ended 1.25 seconds later is ended with status 0.
class GracefulStop {
 public:
  explicit GracefulStop(std::function<void()> ask_to_stop);
  GracefulStop(const GracefulStop&) = delete;
  GracefulStop& operator=(const GracefulStop&) = delete;
  ~GracefulStop();
};

}  // namespace indaba::cli
