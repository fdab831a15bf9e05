#include "requester.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>

#include "feed_error.hpp"

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;

std::optional<std::int64_t> whole_header(const HttpReply& reply, const std::string& name) {
  const auto found = reply.headers.find(name);
  if (found == reply.headers.end()) return std::nullopt;
  const std::string& text = found->second;
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && value >= 0 ? std::optional{value} : std::nullopt;
}

bool is_web_page(std::string_view body) {
  const auto first = body.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos && body[first] == '<';
}

}  // namespace

Headers with_rehearsal_time(Headers headers, const Plan& plan, const Clock& clock) {
  if (plan.settings.rehearse_from) headers["Indaba-Time"] = std::to_string(unix_seconds(clock.now()));
  return headers;
}

Requester::Requester(const Surroundings& around, Headers headers)
    : plan_(&around.plan),
      clock_(&around.clock),
      headers_(std::move(headers)),
      client_(around.plan.http, around.plan.settings) {}

Task<std::string> Requester::get(std::string target) {
  const auto turn = std::chrono::floor<std::chrono::seconds>(next_turn_);
  if (turn > clock_->now()) co_await clock_->sleep_until(turn);
  next_turn_ = std::max<decltype(next_turn_)>(next_turn_, clock_->now()) +
               std::chrono::microseconds{1min} / plan_->requests_per_minute;

  Headers headers = with_rehearsal_time(headers_, *plan_, *clock_);
  HttpReply reply = co_await client_.get(std::move(target), std::move(headers));
  note_quota(reply);
  if (reply.status != 200 || is_web_page(reply.body)) fail(reply);
  co_return std::move(reply.body);
}

void Requester::note_quota(const HttpReply& reply) {
  if (whole_header(reply, "x-ratelimit-remaining") != 0) return;
  const std::int64_t now_s = unix_seconds(clock_->now());
  const std::int64_t reset_s = whole_header(reply, "x-ratelimit-reset").value_or(now_s + 60);
  next_turn_ = market::Timestamp{std::chrono::seconds{std::clamp(reset_s, now_s + 1, now_s + 3600)}};
}

void Requester::fail(const HttpReply& reply) const {
  using Kind = FeedError::Kind;
  const bool has_key = plan_->settings.kind != config::FeedKind::yahoo;
  const std::chrono::seconds asked{
      std::min<std::int64_t>(whole_header(reply, "retry-after").value_or(0), 86'400)};
  const auto error = [&](Kind kind, std::string_view meaning, std::chrono::seconds wait) {
    return FeedError(
        kind, fmt::format("{} answered HTTP {}: {}", plan_->http.authority(), reply.status, meaning), wait);
  };
  if (reply.status == 429) {
    throw error(Kind::throttled,
                has_key ? "too many requests; lower feed.requests_per_minute"
                        : "too many requests, or it refuses this client; try a lower "
                          "feed.requests_per_minute, another feed.user_agent or another feed",
                asked);
  }
  if (reply.status == 402) {
    const market::Timestamp now = clock_->now();
    throw error(Kind::throttled, "the day's quota of calls is spent",
                std::chrono::floor<std::chrono::days>(now) + 24h - now);
  }
  if (reply.status == 401 || reply.status == 403) {
    throw error(Kind::refused,
                has_key ? "the key is wrong, or its plan lacks this data" : "this client is blocked", asked);
  }
  if (reply.status / 100 == 3)
    throw error(Kind::refused, "a redirect, which is not followed; check feed.url", asked);
  if (is_web_page(reply.body))
    throw error(Kind::passing, "a web page in place of data, as in an outage", asked);
  if (reply.status == 404)
    throw error(Kind::unknown_symbol, "no such symbol; check it and feed.suffix", asked);
  throw error(Kind::passing, reply.status >= 500 ? "a fault on its side" : "it rejects the request", asked);
}

}  // namespace indaba::feeds
