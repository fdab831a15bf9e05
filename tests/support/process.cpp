#include "support/process.hpp"

#include <fcntl.h>
#include <netinet/in.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <thread>

namespace indaba::test {
namespace {

std::vector<char*> as_pointers(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (auto& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

template <class Address>
int bound_socket(int family, const Address& address) {
  const int descriptor = socket(family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (bind(descriptor, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0) return descriptor;
  close(descriptor);
  return -1;
}

}  // namespace

Process::Process(std::vector<std::string> command, std::vector<std::string> environment) {
  if (command[0] == "indaba" || command[0] == "indabad") command[0] = program_file(command[0]);
  for (char** entry = environ; *entry != nullptr; ++entry) environment.emplace_back(*entry);
  const auto arguments = as_pointers(command);
  const auto variables = as_pointers(environment);
  const auto out = folder_.write("out", "");
  const auto err = folder_.write("err", "");
  id_ = fork();
  if (id_ < 0) throw std::runtime_error("cannot fork");
  if (id_ > 0) return;
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), STDIN_FILENO);
  dup2(open(out.c_str(), O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
  dup2(open(err.c_str(), O_WRONLY | O_CLOEXEC), STDERR_FILENO);
  execvpe(arguments[0], arguments.data(), variables.data());
  _exit(127);
}

Process::~Process() {
  if (status_) return;
  kill(id_, SIGKILL);
  waitpid(id_, nullptr, 0);
}

void Process::signal(int number) {
  if (!poll()) kill(id_, number);
}

std::optional<int> Process::poll() {
  int status = 0;
  if (!status_ && waitpid(id_, &status, WNOHANG) == id_) {
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
  }
  return status_;
}

int Process::wait(std::chrono::seconds limit) {
  if (!eventually([this] { return poll().has_value(); }, limit)) {
    throw std::runtime_error("the process did not end; it said:\n" + err());
  }
  return *status_;
}

Outcome run(std::vector<std::string> command, std::vector<std::string> environment) {
  Process process(std::move(command), std::move(environment));
  const int status = process.wait();
  return {status, process.out(), process.err()};
}

bool eventually(const std::function<bool()>& condition, std::chrono::seconds limit) {
  const auto deadline = std::chrono::steady_clock::now() + limit;
  while (!condition()) {
    if (std::chrono::steady_clock::now() > deadline) return false;
    std::this_thread::sleep_for(std::chrono::milliseconds{2});
  }
  return true;
}

int free_port() {
  // Below the ephemeral range, so that no outgoing connection takes the port while a service restarts.
  for (int port = 20'000; port < 30'000; ++port) {
    sockaddr_un claim{.sun_family = AF_UNIX};
    ("indaba-test-port-" + std::to_string(port)).copy(claim.sun_path + 1, sizeof claim.sun_path - 1);
    if (bound_socket(AF_UNIX, claim) < 0) continue;
    const sockaddr_in address{AF_INET, htons(static_cast<std::uint16_t>(port)), {htonl(INADDR_LOOPBACK)}};
    const int probe = bound_socket(AF_INET, address);
    if (probe < 0) continue;
    close(probe);
    return port;
  }
  throw std::runtime_error("no free port");
}

}  // namespace indaba::test
