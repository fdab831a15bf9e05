#include "bus/endpoint.hpp"

#include <arpa/inet.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "base/error.hpp"

namespace indaba::bus {
namespace {

constexpr std::string_view kTcp = "tcp://";
constexpr std::string_view kIpc = "ipc://";

std::string_view tcp_host(std::string_view endpoint) {
  if (!endpoint.starts_with(kTcp)) return {};
  endpoint.remove_prefix(kTcp.size());
  return endpoint.substr(0, endpoint.rfind(':'));
}

std::string on_loopback(const std::string& endpoint) {
  return "tcp://127.0.0.1" + endpoint.substr(endpoint.rfind(':'));
}

}  // namespace

bool is_loopback_host(std::string_view host) {
  if (host == "localhost" || host == "::1" || host == "[::1]") return true;
  in_addr address{};
  return inet_pton(AF_INET, std::string{host}.c_str(), &address) == 1 && ntohl(address.s_addr) >> 24 == 127;
}

bool is_local(std::string_view endpoint) {
  return endpoint.starts_with("inproc://") || endpoint.starts_with(kIpc) ||
         is_loopback_host(tcp_host(endpoint));
}

std::string for_binding(const std::string& endpoint) {
  return tcp_host(endpoint) == "localhost" ? on_loopback(endpoint) : endpoint;
}

std::string for_connecting(const std::string& endpoint) {
  const auto host = tcp_host(endpoint);
  return host == "*" || host == "0.0.0.0" || host == "localhost" ? on_loopback(endpoint) : endpoint;
}

void fail_to_listen(const std::string& message, int error_number) {
  if (error_number != EADDRNOTAVAIL && error_number != ENODEV && error_number != ENETDOWN)
    throw InputError(message);
  throw std::runtime_error(message + "; this machine has no such address or interface, or not yet");
}

void check_ipc_path(const std::string& endpoint) {
  if (!endpoint.starts_with(kIpc)) return;
  const std::string path = endpoint.substr(kIpc.size());
  const auto status = std::filesystem::symlink_status(path);
  if (!std::filesystem::exists(status)) return;
  if (!std::filesystem::is_socket(status)) throw InputError(path + " exists and is not a socket");

  sockaddr_un address{.sun_family = AF_UNIX};
  path.copy(address.sun_path, sizeof address.sun_path - 1);
  const int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
  const bool in_use = connect(probe, reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
  close(probe);
  if (in_use) throw InputError("another program is listening on " + path);
}

}  // namespace indaba::bus
