#include "transport/requester.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "wire_time.hpp"

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;

bool is_web_page(std::string_view body) {
  const auto first = body.find_first_not_of(" \t\r\n");
  return first != std::string_view::npos && body[first] == '<';
}

}  // namespace

Headers with_rehearsal_time(Headers headers, const Plan& plan, const Clock& clock) {
  if (plan.settings.rehearse_from) headers["Indaba-Time"] = std::to_string(unix_seconds(clock.now()));
  return headers;
}

Requester::Requester(const FeedContext& feed, Headers headers)
    : plan_(&feed.plan),
      clock_(&feed.clock),
      headers_(std::move(headers)),
      client_(feed.plan.http, feed.plan.settings) {}

Task<std::string> Requester::get(std::string target) {
  const auto turn = std::chrono::floor<std::chrono::seconds>(next_turn_);
  if (turn > clock_->now()) co_await clock_->sleep_until(turn);
  next_turn_ = std::max<decltype(next_turn_)>(next_turn_, clock_->now()) +
               std::chrono::microseconds{1min} / plan_->requests_per_minute;

  Headers headers = with_rehearsal_time(headers_, *plan_, *clock_);
  HttpReply reply = co_await client_.get(std::move(target), std::move(headers));
  note_quota(reply);
  if (reply.status == 200 && !is_web_page(reply.body)) co_return std::move(reply.body);
  // It holds for every request, whichever of them is tried next.
  next_turn_ = std::max<decltype(next_turn_)>(next_turn_, clock_->now() + reply.retry_after(clock_->now()));
  throw failure_of(reply, plan_->http, *plan_, clock_->now());
}

void Requester::note_quota(const HttpReply& reply) {
  if (reply.whole_header("x-ratelimit-remaining") != 0) return;
  const std::int64_t now_s = unix_seconds(clock_->now());
  const std::int64_t reset_s = reply.whole_header("x-ratelimit-reset").value_or(now_s + 60);
  next_turn_ = market::Timestamp{std::chrono::seconds{std::clamp(reset_s, now_s + 1, now_s + 3600)}};
}

FeedError failure_of(const HttpReply& reply, const Url& server, const Plan& plan, market::Timestamp now) {
  using Kind = FeedError::Kind;
  const bool has_key = plan.settings.kind != config::FeedKind::yahoo;
  const bool is_alpaca = plan.settings.kind == config::FeedKind::alpaca;
  const auto error = [&](Kind kind, std::string_view meaning, std::chrono::seconds least_wait = {}) {
    return FeedError(kind, fmt::format("{} answered HTTP {}: {}", server.authority(), reply.status, meaning),
                     std::max(least_wait, reply.retry_after(now)));
  };
  if (reply.status == 429) {
    return error(Kind::throttled, has_key
                                      ? "too many requests; lower feed.requests_per_minute"
                                      : "too many requests, or it refuses this client; try a lower "
                                        "feed.requests_per_minute, another feed.user_agent or another feed");
  }
  if (reply.status == 402) {
    return error(Kind::throttled, "the day's quota of calls is spent",
                 std::chrono::floor<std::chrono::days>(now) + 24h - now);
  }
  if (reply.status == 403 && is_alpaca) {
    return error(
        Kind::refused,
        "the key is wrong, its plan lacks this data, or this machine's clock is fast, so that it asks "
        "for data less than 15 minutes old");
  }
  if (reply.status == 401 || reply.status == 403) {
    return error(Kind::refused,
                 has_key ? "the key is wrong, or its plan lacks this data" : "this client is blocked");
  }
  if (reply.status / 100 == 3)
    return error(Kind::refused, "a redirect, which is not followed; check feed.url");
  if (is_web_page(reply.body)) return error(Kind::passing, "a web page in place of data, as in an outage");
  if (reply.status == 404 || (is_alpaca && (reply.status == 400 || reply.status == 422)))
    return error(Kind::unknown_symbol, "no such symbol; check it and feed.suffix");
  return error(Kind::passing, reply.status >= 500 ? "a fault on its side" : "it rejects the request");
}

}  // namespace indaba::feeds
