#include "bus/socket.hpp"

#include <array>
#include <utility>

#include <fmt/core.h>
#include <boost/asio/io_context.hpp>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/post.hpp>
#include <zmq.hpp>

#include "base/error.hpp"
#include "bus/endpoint.hpp"

namespace indaba::bus {
namespace {

constexpr std::size_t kMaxFrames = 8;
constexpr int kMessagesPerTurn = 256;
constexpr int kLingerMs = 300;
// ZeroMQ hangs up on a frame past its limit without telling us, so its limit is well above the one we count.
constexpr std::int64_t kHangUpFactor = 16;

bool binds(Pattern pattern) { return pattern == Pattern::publisher || pattern == Pattern::router; }

zmq::socket_type type_of(Pattern pattern) {
  switch (pattern) {
    case Pattern::publisher:
      return zmq::socket_type::xpub;
    case Pattern::subscriber:
      return zmq::socket_type::sub;
    case Pattern::router:
      return zmq::socket_type::router;
    default:
      return zmq::socket_type::dealer;
  }
}

/// ZeroMQ gives up on a call that a signal interrupts.
template <class Call>
auto uninterrupted(Call call) {
  while (true) {
    try {
      return call();
    } catch (const zmq::error_t& error) {
      if (error.num() != EINTR) throw;
    }
  }
}

}  // namespace

// ZeroMQ's descriptor signals an edge, and any call on the socket may swallow it. So the pump asks the socket
// itself before each wait, and runs again after each send.
class Socket::Pump : public std::enable_shared_from_this<Pump> {
 public:
  Pump(boost::asio::io_context& loop, Context& context, SocketOptions options)
      : context_(&context), options_(std::move(options)), descriptor_(loop) {
    open();
  }
  Pump(const Pump&) = delete;
  Pump& operator=(const Pump&) = delete;
  ~Pump() { descriptor_.release(); }

  void receive(std::function<void(Frames)> handler, std::function<void()> after_batch) {
    handler_ = std::move(handler);
    after_batch_ = std::move(after_batch);
    schedule();
  }

  void send(Frames first, std::string_view last) {
    const auto send_frame = [this](std::string_view frame, zmq::send_flags flags) {
      return uninterrupted(
          [&] { return socket_.send(zmq::buffer(frame), flags | zmq::send_flags::dontwait); });
    };
    bool accepted = true;
    for (const auto frame : first) accepted = accepted && send_frame(frame, zmq::send_flags::sndmore);
    if (accepted) send_frame(last, zmq::send_flags::none);
    schedule();
  }

  /// An XPUB socket reports the first subscription to each topic, and the end of the last.
  void count_subscription(Frames frames) {
    if (frames.size() != 1 || frames[0].empty()) return;
    if (frames[0][0] == 1) ++topics_;
    if (frames[0][0] == 0 && topics_ > 0) --topics_;
  }

  void reconnect() {
    descriptor_.release();
    waiting_ = false;
    open();
    schedule();
  }

  std::uint64_t topics() const { return topics_; }
  std::uint64_t oversized() const { return oversized_; }

 private:
  void open() {
    try {
      socket_ = zmq::socket_t(context_->native(), type_of(options_.pattern));
      configure();
      if (binds(options_.pattern)) {
        context_->guard_server(socket_, options_.endpoint);
        check_ipc_path(options_.endpoint);
        socket_.bind(for_binding(options_.endpoint));
      } else {
        context_->guard_client(socket_, options_.endpoint, options_.server_key);
        socket_.connect(for_connecting(options_.endpoint));
      }
    } catch (const std::exception& error) {
      const auto message =
          fmt::format("{}: cannot {} {}: {}", options_.key,
                      binds(options_.pattern) ? "listen on" : "connect to", options_.endpoint, error.what());
      const auto* from_zmq = dynamic_cast<const zmq::error_t*>(&error);
      if (from_zmq != nullptr && binds(options_.pattern)) fail_to_listen(message, from_zmq->num());
      throw InputError(message);
    }
    descriptor_.assign(socket_.get(zmq::sockopt::fd));
  }

  void configure() {
    socket_.set(zmq::sockopt::linger, binds(options_.pattern) ? kLingerMs : 0);
    socket_.set(zmq::sockopt::sndhwm, options_.queue_length);
    socket_.set(zmq::sockopt::rcvhwm, options_.queue_length);
    socket_.set(zmq::sockopt::maxmsgsize,
                static_cast<std::int64_t>(options_.max_message_bytes) * kHangUpFactor);
    socket_.set(zmq::sockopt::tcp_keepalive, 1);
    socket_.set(zmq::sockopt::tcp_keepalive_idle, 60);
    socket_.set(zmq::sockopt::ipv6, options_.endpoint.find('[') != std::string::npos);
    for (const auto& topic : options_.topics) socket_.set(zmq::sockopt::subscribe, topic);
  }

  void schedule() {
    if (!handler_ || std::exchange(scheduled_, true)) return;
    boost::asio::post(descriptor_.get_executor(), [weak = weak_from_this()] {
      if (const auto self = weak.lock()) self->turn();
    });
  }

  void turn() {
    scheduled_ = true;  // Sends from the handlers are covered by the check below.
    int handled = 0;
    while (handled < kMessagesPerTurn && receive_one()) ++handled;
    if (handled > 0 && after_batch_) after_batch_();
    scheduled_ = false;
    if ((uninterrupted([this] { return socket_.get(zmq::sockopt::events); }) & ZMQ_POLLIN) != 0)
      return schedule();
    if (std::exchange(waiting_, true)) return;
    descriptor_.async_wait(boost::asio::posix::descriptor_base::wait_read,
                           [weak = weak_from_this()](const boost::system::error_code& error) {
                             const auto self = weak.lock();
                             if (!self || error) return;
                             self->waiting_ = false;
                             self->turn();
                           });
  }

  bool receive_one() {
    std::array<std::string_view, kMaxFrames> frames;
    std::size_t count = 0;
    std::size_t bytes = 0;
    for (bool more = true; more; ++count) {
      auto& part = parts_[count % kMaxFrames];
      if (!uninterrupted([&] { return socket_.recv(part, zmq::recv_flags::dontwait); })) return false;
      frames[count % kMaxFrames] = part.to_string_view();
      bytes += part.size();
      more = part.more();
    }
    if (count > kMaxFrames || bytes > options_.max_message_bytes) {
      ++oversized_;
    } else {
      handler_({frames.data(), count});
    }
    return true;
  }

  Context* context_;
  SocketOptions options_;
  zmq::socket_t socket_;
  boost::asio::posix::stream_descriptor descriptor_;  // ZeroMQ's, so released and never closed.
  std::array<zmq::message_t, kMaxFrames> parts_;
  std::function<void(Frames)> handler_;
  std::function<void()> after_batch_;
  bool scheduled_ = false;
  bool waiting_ = false;
  std::uint64_t topics_ = 0;
  std::uint64_t oversized_ = 0;
};

Socket::Socket(boost::asio::io_context& loop, Context& context, SocketOptions options) {
  const bool publishes = options.pattern == Pattern::publisher;
  pump_ = std::make_shared<Pump>(loop, context, std::move(options));
  if (publishes) receive([pump = pump_.get()](Frames frames) { pump->count_subscription(frames); });
}

Socket::~Socket() = default;

void Socket::receive(std::function<void(Frames)> handler, std::function<void()> after_batch) {
  pump_->receive(std::move(handler), std::move(after_batch));
}

void Socket::send(std::initializer_list<std::string_view> frames) {
  pump_->send({frames.begin(), frames.size() - 1}, *std::rbegin(frames));
}

void Socket::reply(Frames request, std::string_view answer) {
  pump_->send(request.first(request.size() - 1), answer);
}

bool Socket::has_subscribers() const { return pump_->topics() > 0; }

void Socket::reconnect() { pump_->reconnect(); }

std::uint64_t Socket::oversized() const { return pump_->oversized(); }

}  // namespace indaba::bus
