#include "bus/context.hpp"

#include <array>
#include <atomic>
#include <mutex>
#include <thread>
#include <utility>

#include <zmq_addon.hpp>

#include "base/error.hpp"
#include "bus/endpoint.hpp"
#include "bus/keys.hpp"

namespace indaba::bus {

class Refusals {
 public:
  void add(const std::string& client) {
    constexpr std::size_t kMostReported = 100;
    const std::scoped_lock lock(mutex_);
    ++count_;
    if (seen_.size() < kMostReported && seen_.insert(client).second) unreported_.push_back(client);
  }
  std::uint64_t count() const { return count_; }
  std::vector<std::string> take() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(unreported_, {});
  }

 private:
  std::mutex mutex_;
  std::atomic<std::uint64_t> count_ = 0;
  std::set<std::string> seen_;
  std::vector<std::string> unreported_;
};

namespace {

// With this and a domain, a server refuses everyone if the handler below is missing, where it would otherwise
// admit everyone. zmq.h names the option only in draft builds.
constexpr int kEnforceZapDomain = 93;

std::string key_in_request(const std::vector<zmq::message_t>& frames) {
  constexpr std::size_t kMechanism = 5;
  constexpr std::size_t kKey = 6;
  if (frames.size() <= kKey || frames[kMechanism].to_string_view() != "CURVE" || frames[kKey].size() != 32)
    return {};
  std::array<char, 41> text{};
  return zmq_z85_encode(text.data(), frames[kKey].data<std::uint8_t>(), frames[kKey].size());
}

/// Answers ZeroMQ's authentication requests until the context shuts down.
void admit_listed_keys(zmq::socket_t handler, const std::set<std::string>& allowed, Refusals& refused) {
  while (true) {
    try {
      std::vector<zmq::message_t> request;
      if (!zmq::recv_multipart(handler, std::back_inserter(request))) continue;
      const std::string key = key_in_request(request);
      const bool admit = allowed.contains(key);
      if (!admit) refused.add("the key " + key + " at " + request.at(3).to_string());
      const std::array<std::string_view, 6> reply{"1.0", request.at(1).to_string_view(),
                                                  admit ? "200" : "400"};
      for (const auto& frame : reply) {
        handler.send(zmq::buffer(frame),
                     &frame == &reply.back() ? zmq::send_flags::none : zmq::send_flags::sndmore);
      }
    } catch (const zmq::error_t& error) {
      if (error.num() != EINTR) return;
    }
  }
}

}  // namespace

struct Context::Parts {
  bool wants_curve(const std::string& endpoint) const {
    return !is_local(endpoint) || (settings.curve && !endpoint.starts_with("inproc://"));
  }

  KeyPair own_keys() const {
    auto keys = read_own_keys(settings.secret_key_file);
    if (keys.secret_key.empty()) {
      throw InputError(
          std::string{settings.curve ? "bus.curve is on" : "it is not on loopback, so it needs CURVE"} +
          ", but bus.secret_key_file is not set; make a key with `indabad keygen`");
    }
    return keys;
  }

  void start_authenticator(const std::string& own_public_key) {
    const std::scoped_lock lock(starting);
    if (authenticator.joinable()) return;
    if (settings.allowed_keys_file.empty()) {
      throw InputError("CURVE needs bus.allowed_keys_file, the list of public keys that may connect");
    }
    allowed = read_allowed_keys(settings.allowed_keys_file);
    allowed.insert(own_public_key);
    zmq::socket_t handler(context, zmq::socket_type::rep);
    handler.set(zmq::sockopt::linger, 0);
    handler.bind("inproc://zeromq.zap.01");
    authenticator = std::thread(admit_listed_keys, std::move(handler), std::cref(allowed), std::ref(refused));
  }

  config::BusSettings settings;
  zmq::context_t context;
  std::mutex starting;
  std::set<std::string> allowed;
  Refusals refused;
  std::thread authenticator;
};

Context::Context(const config::BusSettings& settings) : parts_(new Parts{settings, zmq::context_t{}}) {}

Context::~Context() {
  parts_->context.shutdown();
  if (parts_->authenticator.joinable()) parts_->authenticator.join();
}

std::uint64_t Context::refused_clients() const { return parts_->refused.count(); }

std::vector<std::string> Context::take_refusals() { return parts_->refused.take(); }

zmq::context_t& Context::native() { return parts_->context; }

void Context::guard_server(zmq::socket_t& socket, const std::string& endpoint) {
  if (!parts_->wants_curve(endpoint)) return;
  const KeyPair keys = parts_->own_keys();
  parts_->start_authenticator(keys.public_key);
  const int enforce = 1;
  if (zmq_setsockopt(socket.handle(), kEnforceZapDomain, &enforce, sizeof enforce) != 0) throw zmq::error_t();
  socket.set(zmq::sockopt::zap_domain, "indaba");
  socket.set(zmq::sockopt::curve_server, true);
  socket.set(zmq::sockopt::curve_secretkey, keys.secret_key);
}

void Context::guard_client(zmq::socket_t& socket, const std::string& endpoint,
                           const std::string& server_key) {
  if (!parts_->wants_curve(endpoint)) return;
  const KeyPair keys = parts_->own_keys();
  if (!server_key.empty() && !is_key(server_key)) {
    throw InputError("bus.ingest_public_key and bus.learner_public_key must be keys of 40 characters");
  }
  socket.set(zmq::sockopt::curve_serverkey, server_key.empty() ? keys.public_key : server_key);
  socket.set(zmq::sockopt::curve_publickey, keys.public_key);
  socket.set(zmq::sockopt::curve_secretkey, keys.secret_key);
}

}  // namespace indaba::bus
