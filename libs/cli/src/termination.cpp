#include "cli/termination.hpp"

#include <poll.h>
#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <thread>

#include "store/unfinished_output.hpp"

namespace indaba::cli {
namespace {

constexpr std::chrono::milliseconds kGracePeriod{1250};

struct StopRequest {
  std::mutex mutex;
  bool is_graceful = false;
  std::function<void()> ask;
};

/// Never destroyed, since a signal may come while the program exits.
StopRequest& stop_request() {
  static auto* const only = new StopRequest;
  return *only;
}

bool ask_to_stop() {
  const std::scoped_lock lock(stop_request().mutex);
  if (stop_request().ask) stop_request().ask();
  return stop_request().is_graceful;
}

/// It does not wait for a reader of stderr that has stalled, or for stdio's lock.
void say_if_possible(const std::string& line) {
  pollfd stream{STDERR_FILENO, POLLOUT, 0};
  if (poll(&stream, 1, 0) == 1) std::ignore = write(STDERR_FILENO, line.data(), line.size());
}

[[noreturn]] void await_signal(sigset_t signals, const std::string& program_name) {
  int number = SIGTERM;
  sigwait(&signals, &number);
  if (ask_to_stop()) {
    std::this_thread::sleep_for(kGracePeriod);
    std::_Exit(EXIT_SUCCESS);
  }
  const std::string wipe_progress = isatty(STDERR_FILENO) == 1 ? "\r\x1b[K" : "";
  if (store::UnfinishedOutput::discard_all()) {
    say_if_possible(wipe_progress + program_name + ": interrupted; nothing was written\n");
  } else {
    say_if_possible(wipe_progress);
    // So that a shell's loop ends too.
    static_cast<void>(std::signal(number, SIG_DFL));
    pthread_sigmask(SIG_UNBLOCK, &signals, nullptr);
    static_cast<void>(std::raise(number));
  }
  std::_Exit(EXIT_FAILURE);
}

}  // namespace

void end_on_termination(std::string program_name) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int number : {SIGTERM, SIGINT}) sigaddset(&signals, number);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::thread(await_signal, signals, std::move(program_name)).detach();
}

GracefulStop::GracefulStop(std::function<void()> ask_to_stop) {
  const std::scoped_lock lock(stop_request().mutex);
  stop_request().is_graceful = true;
  stop_request().ask = std::move(ask_to_stop);
}

GracefulStop::~GracefulStop() {
  const std::scoped_lock lock(stop_request().mutex);
  stop_request().ask = nullptr;
}

}  // namespace indaba::cli
