// Beast speaks the protocol, over a connection that libcurl makes. So a stream reaches its server just as
// requests do.

#include "transport/web_socket.hpp"

#include <fcntl.h>
#include <sys/socket.h>

#include <fmt/core.h>
#include <boost/asio/posix/stream_descriptor.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/beast/core/buffers_prefix.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "transport/curl_session.hpp"
#include "transport/feed_error.hpp"

namespace indaba::feeds {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace websocket = beast::websocket;
using boost::system::error_code;

constexpr std::size_t kMaxMessageBytes = std::size_t{16} << 20;

auto into(error_code& error) { return asio::redirect_error(asio::use_awaitable, error); }

}  // namespace

/// libcurl's connection, as a stream of Asio's.
class CurlStream {
 public:
  using Descriptor = asio::posix::stream_descriptor;
  using executor_type = Descriptor::executor_type;

  CurlStream(const executor_type& executor, std::shared_ptr<CurlSession> session)
      : session_(std::move(session)), descriptor_(executor), deadline_(executor) {
    curl_socket_t socket = CURL_SOCKET_BAD;
    curl_easy_getinfo(session_->handle(), CURLINFO_ACTIVESOCKET, &socket);
    error_code ignored;  // Every operation then fails.
    std::ignore = descriptor_.assign(fcntl(socket, F_DUPFD_CLOEXEC, 0), ignored);
  }

  executor_type get_executor() { return descriptor_.get_executor(); }

  template <class Buffers, class Handler>
  void async_read_some(const Buffers& buffers, Handler&& handler) {
    const asio::mutable_buffer first = beast::buffers_front(buffers);
    attempt(Descriptor::wait_read, erased(std::forward<Handler>(handler)), [this, first](std::size_t& bytes) {
      if (first.size() == 0) return CURLE_OK;
      const CURLcode code = curl_easy_recv(session_->handle(), first.data(), first.size(), &bytes);
      return code == CURLE_OK && bytes == 0 ? CURLE_GOT_NOTHING : code;
    });
  }

  template <class Buffers, class Handler>
  void async_write_some(const Buffers& buffers, Handler&& handler) {
    outgoing_.resize(asio::buffer_size(buffers));
    asio::buffer_copy(asio::buffer(outgoing_), buffers);
    attempt(Descriptor::wait_write, erased(std::forward<Handler>(handler)), [this](std::size_t& bytes) {
      return curl_easy_send(session_->handle(), outgoing_.data(), outgoing_.size(), &bytes);
    });
  }

  /// Closes the stream after `limit`, unless `relax` comes first. `owner` holds this stream.
  void expire_after(std::chrono::seconds limit, const std::weak_ptr<void>& owner) {
    deadline_.expires_after(limit);
    deadline_.async_wait([this, owner, limit](const error_code& cancelled) {
      if (cancelled || owner.expired() || deadline_.expiry() > std::chrono::steady_clock::now()) return;
      expired_after_ = limit;
      close();
    });
  }
  void relax() { deadline_.expires_at(asio::steady_timer::time_point::max()); }

  void close() {
    ::shutdown(descriptor_.native_handle(), SHUT_RDWR);
    error_code ignored;
    std::ignore = descriptor_.close(ignored);
  }

  void check(const error_code& error, std::string_view failure) const {
    if (!error) return;
    const std::string cause =
        expired_after_ ? fmt::format("no answer in {} s", expired_after_->count()) : error.message();
    throw FeedError(FeedError::Kind::passing,
                    fmt::format("{} {}: {}", failure, session_->url().authority(), cause));
  }

 private:
  using Completion = std::function<void(error_code, std::size_t)>;
  using Operation = std::function<CURLcode(std::size_t& bytes)>;

  template <class Handler>
  static Completion erased(Handler&& handler) {
    return [shared = std::make_shared<std::decay_t<Handler>>(std::forward<Handler>(handler))](
               error_code error, std::size_t bytes) { (*shared)(error, bytes); };
  }

  /// It tries before it waits, since TLS may hold bytes that the socket no longer shows.
  void attempt(Descriptor::wait_type readiness, Completion done, Operation operation) {
    std::size_t bytes = 0;
    const CURLcode code = descriptor_.is_open() ? operation(bytes) : CURLE_GOT_NOTHING;
    if (code != CURLE_AGAIN) {
      const error_code error = code == CURLE_OK ? error_code{} : error_code{asio::error::connection_reset};
      asio::post(get_executor(), [done = std::move(done), error, bytes] { done(error, bytes); });
      return;
    }
    descriptor_.async_wait(readiness, [this, readiness, done = std::move(done),
                                       operation = std::move(operation)](const error_code& error) {
      error ? done(error, 0) : attempt(readiness, done, operation);
    });
  }

  std::shared_ptr<CurlSession> session_;
  Descriptor descriptor_;
  asio::steady_timer deadline_;
  std::string outgoing_;
  std::optional<std::chrono::seconds> expired_after_;
};

/// Beast finds these two by their names, to end a WebSocket.
void beast_close_socket(CurlStream& stream) { stream.close(); }

template <class Handler>
void async_teardown(beast::role_type /*role*/, CurlStream& stream, Handler&& handler) {
  stream.close();
  asio::post(stream.get_executor(), beast::bind_front_handler(std::forward<Handler>(handler), error_code{}));
}

struct WebSocket::Connection {
  Connection(const CurlStream::executor_type& executor, std::shared_ptr<CurlSession> session)
      : socket(executor, std::move(session)) {}

  websocket::stream<CurlStream, false> socket;
};

WebSocket::WebSocket(const Url& url, const config::FeedSettings& settings)
    : url_(url), settings_(settings), session_(std::make_shared<CurlSession>(url, settings)) {}
WebSocket::~WebSocket() = default;

Task<std::optional<HttpReply>> WebSocket::connect(Headers headers) {
  const std::chrono::seconds timeout{settings_.timeout_seconds};
  connection_.reset();
  session_ = std::make_shared<CurlSession>(url_, settings_);
  session_->set(CURLOPT_CONNECT_ONLY, 1L);
  session_->set(CURLOPT_HTTPPROXYTUNNEL, 1L);
  co_await session_->perform(std::string{});

  const auto executor = co_await asio::this_coro::executor;
  const auto connection = connection_ = std::make_shared<Connection>(executor, session_);
  auto& socket = connection->socket;
  headers["User-Agent"] = settings_.user_agent;
  socket.read_message_max(kMaxMessageBytes);
  socket.set_option(websocket::stream_base::timeout{timeout, timeout, true});
  socket.set_option(websocket::stream_base::decorator([headers](websocket::request_type& request) {
    for (const auto& [name, value] : headers) request.set(name, value);
  }));
  error_code error;
  const std::string authority = url_.authority();
  websocket::response_type response;
  co_await socket.async_handshake(response, authority, url_.path, into(error));
  if (error == websocket::error::upgrade_declined) {
    HttpReply reply;
    reply.status = response.result_int();
    for (const auto& field : response)
      reply.add_header(std::string{field.name_string()}, std::string{field.value()});
    co_return reply;
  }
  socket.next_layer().check(error, "cannot open a stream from");
  co_return std::nullopt;
}

Task<> WebSocket::write(std::string message) {
  const auto connection = connection_;
  CurlStream& stream = connection->socket.next_layer();
  error_code error;
  stream.expire_after(std::chrono::seconds{settings_.timeout_seconds}, connection);
  co_await connection->socket.async_write(asio::buffer(message), into(error));
  stream.check(error, "lost the stream from");
  stream.relax();
}

Task<std::string> WebSocket::read(bool is_due) {
  const auto connection = connection_;
  CurlStream& stream = connection->socket.next_layer();
  error_code error;
  beast::flat_buffer buffer;
  if (is_due) stream.expire_after(std::chrono::seconds{settings_.timeout_seconds}, connection);
  co_await connection->socket.async_read(buffer, into(error));
  stream.check(error, "lost the stream from");
  stream.relax();
  co_return std::string(static_cast<const char*>(buffer.data().data()), buffer.size());
}

void WebSocket::close() {
  if (connection_) connection_->socket.next_layer().close();
}

}  // namespace indaba::feeds
