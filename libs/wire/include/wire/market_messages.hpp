#pragma once

// The messages of proto/indaba/v1/market.proto as plain values, so that nothing else includes Protobuf.
// `decode` returns false for bytes that are not a sound message of that type.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "market/events.hpp"

namespace indaba::wire {

inline constexpr std::string_view kEventTopic = "event/";
inline constexpr std::string_view kHeartbeatTopic = "heartbeat/";

struct MarketEvent {
  std::string journal_id;
  std::uint64_t sequence = 0;
  bool back_filled = false;
  market::Event event;
  std::uint32_t previous_crc32 = 0;
  std::uint32_t crc32 = 0;  ///< Of the bytes that it was decoded from.
};

struct Heartbeat {
  std::string journal_id;
  std::uint64_t sequence = 0;
  std::string alarm;
  std::uint32_t revision = 0;
};

struct RecoveryRequest {
  std::uint64_t from_sequence = 0;
  std::string journal_id;
  std::uint64_t stored_sequence = 0;
  std::string configuration;
  bool apply = false;
  bool wants_warnings = false;
};

struct ChangeReply {
  std::vector<std::string> differences;
  std::string refusal;
};

struct RecoveryReply {
  std::string journal_id;
  std::uint64_t latest_sequence = 0;
  std::vector<std::string> events;
  std::uint64_t stored_sequence = 0;
  std::optional<ChangeReply> change;
  std::vector<std::string> warnings;
};

std::uint32_t crc32_of(std::string_view bytes);

std::string encode_event(const std::string& journal_id, std::uint64_t sequence, bool back_filled,
                         const market::Event& event, std::uint32_t previous_crc32 = 0);
std::string encode(const Heartbeat& heartbeat);
std::string encode(const RecoveryRequest& request);
std::string encode(const RecoveryReply& reply);

[[nodiscard]] bool decode(std::string_view bytes, MarketEvent& event);
[[nodiscard]] bool decode(std::string_view bytes, Heartbeat& heartbeat);
[[nodiscard]] bool decode(std::string_view bytes, RecoveryRequest& request);
[[nodiscard]] bool decode(std::string_view bytes, RecoveryReply& reply);

}  // namespace indaba::wire
