#include "schema.hpp"

namespace indaba::config {

void add_feed_keys(Schema& schema, Config& config) {
  auto& feed = config.feed;
  schema.add_choice("feed.kind", feed.kind, {"file", "push", "yahoo", "eodhd", "alpaca"});
  schema.add("feed.speed", feed.speed, {0, 1e9});
  schema.add("feed.url", feed.url);
}

}  // namespace indaba::config
