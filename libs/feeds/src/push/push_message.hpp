#pragma once

// The push feed's messages, as docs/push.md describes them.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "feed_context.hpp"

namespace indaba::feeds {

struct PushMessage {
  std::string id_json = "null";
  std::string error;  ///< The place and the cause. If there is one, nothing else but the id counts.
  std::vector<market::Observation> items;
  std::vector<market::CorporateAction> actions;
  std::optional<market::Timestamp> complete_until;
};

/// Nothing in it may be later than `latest`.
PushMessage read_push_message(std::string_view text, const Plan& plan, const market::Calendar& calendar,
                              market::Timestamp latest);

/// A refusal if the message has an error. `published_until` is empty before the first day.
std::string push_reply(const PushMessage& message, const std::map<std::string_view, int>& counts,
                       const std::string& published_until);

}  // namespace indaba::feeds
