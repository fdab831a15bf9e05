#include <algorithm>

#include "base/error.hpp"
#include "schema.hpp"

namespace indaba::config {
namespace {

/// The configuration is stored and shown, so an address must have no room for a secret.
void add_address(Schema& schema, std::string key, std::string& address) {
  schema.add(
      std::move(key), [&address] { return address; },
      [&address](const Value& value) {
        std::string text = Schema::as_text(value);
        if (!text.starts_with("ipc://") && text.find_first_of("?#@") != std::string::npos) {
          throw InputError("must have no query, user or password; a key goes in feed.key_file");
        }
        address = std::move(text);
      });
}

void add_header_text(Schema& schema, std::string key, std::string& text) {
  schema.add(
      std::move(key), [&text] { return text; },
      [&text](const Value& value) {
        text = Schema::as_text(value);
        if (text.size() > 500 || std::ranges::any_of(text, [](char c) { return c < ' ' || c > '~'; })) {
          throw InputError("must be at most 500 printable ASCII characters");
        }
      });
}

void add_moment(Schema& schema, std::string key, std::optional<market::Timestamp>& moment) {
  schema.add(
      std::move(key), [&moment] { return moment ? market::format_time(*moment, {}) : std::string{}; },
      [&moment](const Value& value) {
        const std::string text = Schema::as_text(value);
        moment = market::parse_time(text);
        if (!moment && !text.empty())
          throw InputError("must be a time such as \"2025-03-03T08:00:00+02:00\"");
      });
}

}  // namespace

void add_feed_keys(Schema& schema, Config& config) {
  auto& feed = config.feed;
  schema.add_choice("feed.kind", feed.kind, {"file", "push", "yahoo", "eodhd", "alpaca"});
  schema.add("feed.speed", feed.speed, {0, 1e9});
  schema.add("feed.live_from", feed.live_from);
  add_address(schema, "feed.url", feed.url);
  add_address(schema, "feed.history_url", feed.history_url);

  schema.add("feed.symbols", feed.symbols);
  schema.add("feed.suffix", feed.suffix);
  schema.add("feed.intraday", feed.intraday);
  schema.add("feed.history_days", feed.history_days, {0, 10'000});
  schema.add("feed.price_scale", feed.price_scale, {1e-6, 1e6});

  schema.add("feed.delay_minutes", feed.delay_minutes, {0, 240});
  schema.add("feed.grace_seconds", feed.grace_seconds, {1, 3600});
  schema.add("feed.close_deadline_minutes", feed.close_deadline_minutes, {1, 900});
  schema.add("feed.silence_minutes", feed.silence_minutes, {1, 1440});

  schema.add("feed.requests_per_minute", feed.requests_per_minute, {1, 100'000});
  schema.add("feed.timeout_seconds", feed.timeout_seconds, {1, 600});
  add_header_text(schema, "feed.user_agent", feed.user_agent);
  schema.add("feed.ca_file", feed.ca_file);
  schema.add("feed.key_file", feed.key_file);
  schema.add("feed.secret_file", feed.secret_file);

  add_moment(schema, "feed.rehearse_from", feed.rehearse_from);
  add_moment(schema, "feed.rehearse_until", feed.rehearse_until);
}

}  // namespace indaba::config
