#pragma once

#include <string>
#include <string_view>

namespace indaba::bus {

/// `localhost`, or a literal address in 127.0.0.0/8 or ::1. Any other name could resolve to anything.
bool is_loopback_host(std::string_view host);

/// Whether only this machine can reach a ZeroMQ endpoint.
bool is_local(std::string_view endpoint);

/// The spelling that ZeroMQ binds, which takes no host names.
std::string for_binding(const std::string& endpoint);
/// The spelling that ZeroMQ connects to, which takes no wildcard.
std::string for_connecting(const std::string& endpoint);

/// Throws for a failure to listen with this errno. An address or an interface that the machine does not have
/// may yet come up, as at boot: that is a std::runtime_error, whose exit status has systemd try again. Any
/// other is an InputError.
[[noreturn]] void fail_to_listen(const std::string& message, int error_number);

/// Binding an ipc:// path deletes whatever is there. Throws InputError unless that is a dead socket, or
/// nothing.
void check_ipc_path(const std::string& endpoint);

}  // namespace indaba::bus
