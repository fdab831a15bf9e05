#include "monitor/http_server.hpp"

#include <charconv>
#include <deque>
#include <thread>
#include <utility>

#include <fmt/core.h>
#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/http/empty_body.hpp>
#include <boost/beast/http/read.hpp>
#include <boost/beast/http/string_body.hpp>
#include <boost/beast/http/write.hpp>

#include "base/error.hpp"
#include "bus/endpoint.hpp"

namespace indaba::monitor {
namespace {

namespace asio = boost::asio;
namespace http = boost::beast::http;
using asio::ip::tcp;
using ErrorCode = boost::system::error_code;

constexpr std::size_t kMostConnections = 128;
constexpr std::chrono::seconds kExchangeLimit{10};

std::string host_of(const std::string& address) {
  return address.ends_with(']') ? address : address.substr(0, address.rfind(':'));
}

tcp::endpoint endpoint_of(const std::string& address) {
  std::string host = host_of(address);
  const std::string_view digits = std::string_view{address}.substr(std::min(host.size() + 1, address.size()));
  std::uint16_t port = 0;
  if (std::from_chars(digits.begin(), digits.end(), port).ptr != digits.end() || port == 0) {
    throw InputError("expected an address and a port, such as 127.0.0.1:5780");
  }
  if (host.starts_with('[')) host = host.substr(1, host.size() - 2);
  return {asio::ip::make_address(host == "localhost" ? "127.0.0.1" : host), port};
}

}  // namespace

struct Routes {
  HttpServer::Handler handler;
  bool loopback_only;
};

/// One request and its answer.
class Exchange : public std::enable_shared_from_this<Exchange> {
 public:
  Exchange(tcp::socket socket, std::shared_ptr<const Routes> routes)
      : socket_(std::move(socket)),
        deadline_(socket_.get_executor(), kExchangeLimit),
        routes_(std::move(routes)) {}

  void start() {
    deadline_.async_wait([weak = weak_from_this()](ErrorCode) {
      if (const auto self = weak.lock()) self->close();
    });
    http::async_read(socket_, buffer_, request_, [self = shared_from_this()](ErrorCode error, std::size_t) {
      if (!error) self->answer();
    });
  }

  void close() {
    ErrorCode ignored;
    std::ignore = socket_.close(ignored);
  }

 private:
  Response respond() const {
    if (request_.method() != http::verb::get && request_.method() != http::verb::head)
      return {.status = 405, .body = "read-only\n"};
    // A web page could otherwise read this one, by pointing its own host name at 127.0.0.1.
    const std::string host = host_of(std::string{request_[http::field::host]});
    if (routes_->loopback_only && !host.empty() && !bus::is_loopback_host(host)) {
      return {.status = 421, .body = "ask for localhost or 127.0.0.1\n"};
    }
    try {
      return routes_->handler(std::string{request_.target().substr(0, request_.target().find('?'))});
    } catch (const std::exception& error) {
      return {.status = 500, .body = fmt::format("{}\n", error.what())};
    }
  }

  void answer() {
    Response response = respond();
    response_.result(response.status);
    response_.keep_alive(false);
    response_.set(http::field::content_type, response.content_type);
    response_.set(http::field::cache_control, "no-store");
    response_.set("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'; img-src data:");
    response_.set("X-Content-Type-Options", "nosniff");
    response_.content_length(response.body.size());
    if (request_.method() != http::verb::head) response_.body() = std::move(response.body);
    http::async_write(socket_, response_, [self = shared_from_this()](ErrorCode, std::size_t) {});
  }

  tcp::socket socket_;
  asio::steady_timer deadline_;
  std::shared_ptr<const Routes> routes_;
  boost::beast::flat_buffer buffer_{16 << 10};
  http::request<http::empty_body> request_;
  http::response<http::string_body> response_;
};

class HttpServer::Listener {
 public:
  Listener(const tcp::endpoint& endpoint, Handler handler)
      : routes_(std::make_shared<Routes>(Routes{std::move(handler), endpoint.address().is_loopback()})),
        acceptor_(loop_, endpoint) {
    accept();
    thread_ = std::jthread([this] { loop_.run(); });
  }
  ~Listener() { loop_.stop(); }

 private:
  void accept() {
    acceptor_.async_accept([this](ErrorCode error, tcp::socket socket) {
      std::erase_if(open_, [](const auto& exchange) { return exchange.expired(); });
      // The oldest makes room, so that clients which send or read nothing cannot keep a health check out.
      if (!open_.empty() && (error || open_.size() >= kMostConnections)) {
        open_.front().lock()->close();
        open_.pop_front();
      } else if (error) {
        std::this_thread::sleep_for(std::chrono::milliseconds{100});  // Out of descriptors, most likely.
      }
      if (!error) {
        const auto exchange = std::make_shared<Exchange>(std::move(socket), routes_);
        exchange->start();
        open_.push_back(exchange);
      }
      accept();
    });
  }

  std::shared_ptr<const Routes> routes_;
  asio::io_context loop_{1};
  std::deque<std::weak_ptr<Exchange>> open_;  // Oldest first.
  tcp::acceptor acceptor_;
  std::jthread thread_;
};

HttpServer::HttpServer(const std::string& key, const std::string& address, Handler handler) {
  try {
    listener_ = std::make_unique<Listener>(endpoint_of(address), std::move(handler));
  } catch (const boost::system::system_error& error) {
    bus::fail_to_listen(fmt::format("{}: cannot listen on {}: {}", key, address, error.what()),
                        error.code().value());
  } catch (const std::exception& error) {
    throw InputError(fmt::format("{}: cannot listen on {}: {}", key, address, error.what()));
  }
}

HttpServer::~HttpServer() = default;

}  // namespace indaba::monitor
