#pragma once

#include <sys/types.h>

#include <chrono>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "support/files.hpp"

namespace indaba::test {

/// A child process, with its output in files. It is killed on destruction, and if the test itself dies.
class Process {
 public:
  /// `indaba` and `indabad` are the built programs; other names are looked up on PATH. `environment` adds
  /// entries of the form NAME=value.
  explicit Process(std::vector<std::string> command, std::vector<std::string> environment = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  pid_t id() const { return id_; }
  void signal(int number);
  /// The exit status, or 128 plus the signal; empty while it runs.
  std::optional<int> poll();
  /// Throws if it outlasts the limit.
  int wait(std::chrono::seconds limit = std::chrono::seconds{120});

  std::string out() const { return read_file(folder_ / "out"); }
  std::string err() const { return read_file(folder_ / "err"); }

 private:
  TempDir folder_;
  pid_t id_ = -1;
  std::optional<int> status_;
};

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

Outcome run(std::vector<std::string> command, std::vector<std::string> environment = {});

/// Polls until the condition holds. The limit only stops a broken test from hanging.
[[nodiscard]] bool eventually(const std::function<bool()>& condition,
                              std::chrono::seconds limit = std::chrono::seconds{60});

/// A free loopback port, kept from other tests until this process ends.
int free_port();

}  // namespace indaba::test
