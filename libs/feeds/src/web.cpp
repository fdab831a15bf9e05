#include "web.hpp"

#include <fmt/core.h>
#include <boost/asio/connect.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>
#include <boost/beast/core/buffers_prefix.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/websocket/stream.hpp>

#include "base/error.hpp"
#include "feed_error.hpp"

namespace indaba::feeds {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
using asio::ip::tcp;
using boost::system::error_code;

constexpr std::size_t kMaxReplyBytes = std::size_t{64} << 20;
constexpr std::uint32_t kMaxHeaderBytes = 64U << 10;
constexpr std::size_t kMaxMessageBytes = std::size_t{16} << 20;

auto into(error_code& error) { return asio::redirect_error(asio::use_awaitable, error); }

}  // namespace

/// A socket with or without TLS, so that Beast is instantiated once for both.
class Link {
 public:
  using executor_type = tcp::socket::executor_type;

  Link(const executor_type& executor, asio::ssl::context& tls, bool secure)
      : stream_(executor, tls), deadline_(executor), secure_(secure) {}

  executor_type get_executor() { return stream_.get_executor(); }
  tcp::socket& next_layer() { return stream_.next_layer(); }
  asio::ssl::stream<tcp::socket>& tls() { return stream_; }

  template <class Buffers, class Handler>
  void async_read_some(const Buffers& buffers, Handler&& handler) {
    const asio::mutable_buffer first = beast::buffers_front(buffers);
    secure_ ? stream_.async_read_some(first, erased(std::forward<Handler>(handler)))
            : next_layer().async_read_some(first, erased(std::forward<Handler>(handler)));
  }

  template <class Buffers, class Handler>
  void async_write_some(const Buffers& buffers, Handler&& handler) {
    outgoing_.resize(asio::buffer_size(buffers));
    asio::buffer_copy(asio::buffer(outgoing_), buffers);
    const asio::const_buffer all = asio::buffer(outgoing_);
    secure_ ? stream_.async_write_some(all, erased(std::forward<Handler>(handler)))
            : next_layer().async_write_some(all, erased(std::forward<Handler>(handler)));
  }

  /// Closes the socket after `limit`, unless `relax` comes first. `owner` holds this link.
  void expire_after(std::chrono::seconds limit, const std::weak_ptr<void>& owner) {
    deadline_.expires_after(limit);
    deadline_.async_wait([this, owner](const error_code& cancelled) {
      if (cancelled || owner.expired() || deadline_.expiry() > std::chrono::steady_clock::now()) return;
      timed_out_ = true;
      close();
    });
  }
  void relax() { deadline_.expires_at(asio::steady_timer::time_point::max()); }
  bool timed_out() const { return timed_out_; }

  void close() {
    error_code ignored;
    std::ignore = next_layer().close(ignored);
  }

 private:
  /// With one type of buffer and one of handler, OpenSSL's operations are compiled once too.
  template <class Handler>
  static std::function<void(error_code, std::size_t)> erased(Handler&& handler) {
    return [shared = std::make_shared<std::decay_t<Handler>>(std::forward<Handler>(handler))](
               error_code error, std::size_t bytes) { (*shared)(error, bytes); };
  }

  asio::ssl::stream<tcp::socket> stream_;
  asio::steady_timer deadline_;
  std::string outgoing_;
  bool secure_;
  bool timed_out_ = false;
};

/// Beast finds this by its name, to end a WebSocket.
template <class Handler>
void async_teardown(beast::role_type /*role*/, Link& link, Handler&& handler) {
  link.close();
  asio::post(link.get_executor(), beast::bind_front_handler(std::forward<Handler>(handler), error_code{}));
}

/// Opens links to one server, and explains their failures.
class Dialler {
 public:
  Dialler(Url address, const config::FeedSettings& settings)
      : url(std::move(address)), user_agent(settings.user_agent), timeout(settings.timeout_seconds) {
    if (!url.secure) return;
    SSL_CTX_set_min_proto_version(tls.native_handle(), TLS1_2_VERSION);
    tls.set_verify_mode(asio::ssl::verify_peer);
    error_code error;
    std::ignore = settings.ca_file.empty() ? tls.set_default_verify_paths(error)
                                           : tls.load_verify_file(settings.ca_file.string(), error);
    if (error)
      throw InputError(
          fmt::format("feed.ca_file: no certificate can be read from {}", settings.ca_file.string()));
  }

  Task<> dial(Link& link) {
    error_code error;
    tcp::resolver resolver(link.get_executor());
    const auto addresses =
        co_await resolver.async_resolve(url.host, url.port, tcp::resolver::numeric_service, into(error));
    if (!error && link.timed_out()) error = asio::error::timed_out;
    check(error, link, "cannot look up");
    co_await asio::async_connect(link.next_layer(), addresses, into(error));
    check(error, link, "cannot connect to");
    if (!url.secure) co_return;

    SSL* session = link.tls().native_handle();
    expect_host(session);
    co_await link.tls().async_handshake(asio::ssl::stream_base::client, into(error));
    if (const long verdict = SSL_get_verify_result(session); verdict != X509_V_OK) {
      throw FeedError(
          FeedError::Kind::refused,
          fmt::format("the certificate of {} is not trusted ({}); check feed.url and feed.ca_file",
                      url.authority(), X509_verify_cert_error_string(verdict)));
    }
    check(error, link, "cannot start TLS with");
  }

  void check(const error_code& error, const Link& link, std::string_view failure) const {
    if (!error) return;
    const std::string cause =
        link.timed_out() ? fmt::format("no answer in {} s", timeout.count()) : error.message();
    throw FeedError(FeedError::Kind::passing, fmt::format("{} {}: {}", failure, url.authority(), cause));
  }

  Url url;
  std::string user_agent;
  std::chrono::seconds timeout;
  asio::ssl::context tls{asio::ssl::context::tls_client};

 private:
  void expect_host(SSL* session) {
    if (X509_VERIFY_PARAM_set1_ip_asc(SSL_get0_param(session), url.host.c_str()) == 1) return;
    if (SSL_set1_host(session, url.host.c_str()) != 1 ||
        SSL_ctrl(session, SSL_CTRL_SET_TLSEXT_HOSTNAME, TLSEXT_NAMETYPE_host_name, url.host.data()) != 1) {
      throw FeedError(FeedError::Kind::refused, "the host in feed.url is not a name that TLS can verify");
    }
  }
};

struct HttpClient::Connection {
  Connection(const Link::executor_type& executor, Dialler& dialler)
      : link(executor, dialler.tls, dialler.url.secure) {}

  Link link;
  beast::flat_buffer buffer;
};

HttpClient::HttpClient(const Url& url, const config::FeedSettings& settings)
    : dialler_(std::make_unique<Dialler>(url, settings)) {}
HttpClient::~HttpClient() = default;

Task<HttpReply> HttpClient::get(std::string target, Headers headers) {
  http::request<http::empty_body> request(http::verb::get, dialler_->url.path + target, 11);
  request.set(http::field::host, dialler_->url.authority());
  request.set(http::field::user_agent, dialler_->user_agent);
  request.set(http::field::accept, "application/json");
  for (const auto& [name, value] : headers) request.set(name, value);

  const auto executor = co_await asio::this_coro::executor;
  for (;;) {
    const bool is_reused = connection_ != nullptr;
    const auto connection =
        is_reused ? std::move(connection_) : std::make_shared<Connection>(executor, *dialler_);
    Link& link = connection->link;
    link.expire_after(dialler_->timeout, connection);
    if (!is_reused) co_await dialler_->dial(link);

    error_code error;
    http::response_parser<http::string_body> parser;
    parser.header_limit(kMaxHeaderBytes);
    parser.body_limit(kMaxReplyBytes);
    co_await http::async_write(link, request, into(error));
    // Read in one go, Beast 1.74 overlooks a Content-Length above the limit.
    if (!error) co_await http::async_read_header(link, connection->buffer, parser, into(error));
    if (!error) co_await http::async_read(link, connection->buffer, parser, into(error));
    // A server may close an idle connection at any time, which is no failure.
    if (error && is_reused && !parser.got_some() && !link.timed_out()) continue;
    dialler_->check(error, link, "no whole reply from");
    link.relax();

    if (parser.keep_alive()) connection_ = connection;
    HttpReply reply{parser.get().result_int(), {}, std::move(parser.get().body())};
    for (const auto& field : parser.get()) {
      std::string name{field.name_string()};
      for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
      reply.headers[name] = std::string{field.value()};
    }
    co_return reply;
  }
}

struct WebSocketClient::Connection {
  Connection(const Link::executor_type& executor, Dialler& dialler)
      : socket(executor, dialler.tls, dialler.url.secure) {}

  beast::websocket::stream<Link, false> socket;
};

WebSocketClient::WebSocketClient(const Url& url, const config::FeedSettings& settings)
    : dialler_(std::make_unique<Dialler>(url, settings)) {}
WebSocketClient::~WebSocketClient() = default;

Task<> WebSocketClient::connect(Headers headers) {
  namespace websocket = beast::websocket;
  const auto executor = co_await asio::this_coro::executor;
  const auto connection = connection_ = std::make_shared<Connection>(executor, *dialler_);
  auto& socket = connection->socket;
  socket.next_layer().expire_after(dialler_->timeout, connection);
  co_await dialler_->dial(socket.next_layer());

  headers["User-Agent"] = dialler_->user_agent;
  socket.read_message_max(kMaxMessageBytes);
  socket.set_option(websocket::stream_base::timeout{dialler_->timeout, dialler_->timeout, true});
  socket.set_option(websocket::stream_base::decorator([headers](websocket::request_type& request) {
    for (const auto& [name, value] : headers) request.set(name, value);
  }));
  error_code error;
  const std::string authority = dialler_->url.authority();
  websocket::response_type response;
  co_await socket.async_handshake(response, authority, dialler_->url.path, into(error));
  if (error == websocket::error::upgrade_declined) {
    const bool throttled = response.result() == http::status::too_many_requests;
    throw FeedError(
        throttled ? FeedError::Kind::throttled : FeedError::Kind::passing,
        fmt::format("{} answered HTTP {} in place of a stream", authority, response.result_int()));
  }
  dialler_->check(error, socket.next_layer(), "cannot open a stream from");
  socket.next_layer().relax();
}

Task<> WebSocketClient::write(std::string message) {
  const auto connection = connection_;
  Link& link = connection->socket.next_layer();
  error_code error;
  link.expire_after(dialler_->timeout, connection);
  co_await connection->socket.async_write(asio::buffer(message), into(error));
  dialler_->check(error, link, "lost the stream from");
  link.relax();
}

Task<std::string> WebSocketClient::read(bool is_due) {
  const auto connection = connection_;
  Link& link = connection->socket.next_layer();
  error_code error;
  beast::flat_buffer buffer;
  if (is_due) link.expire_after(dialler_->timeout, connection);
  co_await connection->socket.async_read(buffer, into(error));
  dialler_->check(error, link, "lost the stream from");
  link.relax();
  co_return std::string(static_cast<const char*>(buffer.data().data()), buffer.size());
}

void WebSocketClient::close() {
  if (connection_) connection_->socket.next_layer().close();
}

}  // namespace indaba::feeds
