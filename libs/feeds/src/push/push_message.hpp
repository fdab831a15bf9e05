#pragma once

// The push feed's messages, as docs/push.md describes them.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "feed_context.hpp"
#include "market/signal_board.hpp"

namespace indaba::feeds {

struct PushMessage {
  std::string id_json = "null";
  std::string error;  ///< The place and the cause. If there is one, nothing else but the id counts.
  std::vector<market::Observation> items;
  std::vector<market::CorporateAction> actions;
  std::vector<market::SignalReport> signals;
  std::optional<market::Timestamp> complete_until;
};

/// The signals from outside that a message may bring.
struct SignalTerms {
  std::span<const std::string> names;
  config::SignalsKnown dated = config::SignalsKnown::after_close;
};

/// Nothing in it may be later than `latest`.
PushMessage read_push_message(std::string_view text, const Plan& plan, const market::Calendar& calendar,
                              market::Timestamp latest, const SignalTerms& terms = {});

/// A refusal if the message has an error. `published_until` is empty before the first day.
std::string push_reply(const PushMessage& message, const std::map<std::string_view, int>& counts,
                       const std::string& published_until);

}  // namespace indaba::feeds
