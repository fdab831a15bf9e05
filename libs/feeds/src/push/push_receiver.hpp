#pragma once

#include <string>
#include <string_view>

#include "bus/socket.hpp"
#include "day/intake.hpp"
#include "push/push_message.hpp"

namespace indaba::feeds {

bus::SocketOptions push_socket_options(const Plan& plan);

/// Takes the push feed's messages, whatever socket they came by.
class PushReceiver {
 public:
  PushReceiver(const FeedContext& feed, Intake& intake, Outlet& outlet, config::SignalsKnown dated)
      : feed_(feed), intake_(&intake), outlet_(&outlet), dated_signals_(dated) {}

  /// Returns the acknowledgement, once all that the message holds is stored.
  std::string take(std::string_view text);

 private:
  std::map<std::string_view, int> accept(const PushMessage& message);

  FeedContext feed_;
  Intake* intake_;
  Outlet* outlet_;
  config::SignalsKnown dated_signals_;
  market::Timestamp refusal_logged_at_;
};

}  // namespace indaba::feeds
