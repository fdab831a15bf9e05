#pragma once

#include "vendor.hpp"
#include "web.hpp"

namespace indaba::feeds {

/// Makes a vendor's HTTP requests, spread out within its rate limit.
class Requester {
 public:
  Requester(const Surroundings& around, Headers headers = {});

  /// The body of a good reply. Any other is a FeedError.
  Task<std::string> get(std::string target);

 private:
  void note_quota(const HttpReply& reply);
  [[noreturn]] void fail(const HttpReply& reply) const;

  const Plan* plan_;
  Clock* clock_;
  Headers headers_;
  HttpClient client_;
  std::chrono::sys_time<std::chrono::microseconds> next_turn_;
};

/// In a rehearsal, tells the server what time it is.
Headers with_rehearsal_time(Headers headers, const Plan& plan, const Clock& clock);

}  // namespace indaba::feeds
