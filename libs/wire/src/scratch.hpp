#pragma once

#include <string_view>

#include <google/protobuf/arena.h>
#include <google/protobuf/stubs/logging.h>

#include "market/time.hpp"

namespace indaba::wire {

/// A message that lives on the stack unless it is large.
template <class Message>
class Scratch {
 public:
  Message* operator->() { return message_; }
  Message& operator*() { return *message_; }

  bool parse(std::string_view bytes) {
    // Protobuf would tell stderr of each malformed message, past the log.
    [[maybe_unused]] static auto* const kSilenced = google::protobuf::SetLogHandler(nullptr);
    return message_->ParseFromArray(bytes.data(), static_cast<int>(bytes.size()));
  }

 private:
  alignas(8) char memory_[8192];
  google::protobuf::Arena arena_{memory_, sizeof memory_};
  Message* message_ = google::protobuf::Arena::CreateMessage<Message>(&arena_);
};

template <class Time>
std::int64_t ticks_of(Time time) {
  return time.time_since_epoch().count();
}

inline market::Timestamp timestamp_at(std::int64_t seconds) {
  return market::Timestamp{std::chrono::seconds{seconds}};
}

}  // namespace indaba::wire
