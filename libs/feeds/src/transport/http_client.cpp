#include "transport/http_client.hpp"

#include <fmt/core.h>

#include "transport/curl_session.hpp"

namespace indaba::feeds {
namespace {

constexpr std::size_t kMaxReplyBytes = std::size_t{64} << 20;  // Once unpacked.

/// Taking less than it is given ends the transfer.
std::size_t take_body(char* bytes, std::size_t /*one*/, std::size_t count, void* into) noexcept {
  auto& body = *static_cast<std::string*>(into);
  if (body.size() + count > kMaxReplyBytes) return 0;
  body.append(bytes, count);
  return count;
}

}  // namespace

struct HttpClient::Transfer {
  Transfer(const Url& url, const config::FeedSettings& settings) : session(url, settings) {}

  std::string body;
  std::unique_ptr<curl_slist, decltype(&curl_slist_free_all)> headers{nullptr, curl_slist_free_all};
  CurlSession session;  // Last, since a transfer under way uses the others.
};

HttpClient::HttpClient(const Url& url, const config::FeedSettings& settings)
    : transfer_(std::make_unique<Transfer>(url, settings)) {
  CurlSession& session = transfer_->session;
  session.set(CURLOPT_ACCEPT_ENCODING, "gzip");
  session.set(CURLOPT_MAXFILESIZE_LARGE, curl_off_t{kMaxReplyBytes});
  session.set(CURLOPT_WRITEFUNCTION, take_body);
  session.set(CURLOPT_WRITEDATA, &transfer_->body);
}

HttpClient::~HttpClient() = default;

Task<HttpReply> HttpClient::get(std::string target, Headers headers) {
  CurlSession& session = transfer_->session;
  curl_slist* lines = curl_slist_append(nullptr, "Accept: application/json");
  for (const auto& [name, value] : headers)
    lines = curl_slist_append(lines, fmt::format("{}: {}", name, value).c_str());
  transfer_->headers.reset(lines);
  transfer_->body.clear();
  session.set(CURLOPT_HTTPHEADER, lines);
  co_await session.perform(std::move(target));

  HttpReply reply;
  reply.body = std::move(transfer_->body);
  curl_easy_getinfo(session.handle(), CURLINFO_RESPONSE_CODE, &reply.status);
  for (curl_header* header = nullptr;
       (header = curl_easy_nextheader(session.handle(), CURLH_HEADER, -1, header)) != nullptr;) {
    reply.add_header(header->name, header->value);
  }
  co_return reply;
}

}  // namespace indaba::feeds
