#pragma once

#include "feed_context.hpp"
#include "transport/feed_error.hpp"
#include "transport/http_client.hpp"

namespace indaba::feeds {

/// Makes a vendor's HTTP requests, spread out within its rate limit.
class Requester {
 public:
  Requester(const FeedContext& feed, Headers headers = {});

  /// The body of a good reply. Any other is a FeedError.
  Task<std::string> get(std::string target);

 private:
  void note_quota(const HttpReply& reply);

  const Plan* plan_;
  Clock* clock_;
  Headers headers_;
  HttpClient client_;
  std::chrono::sys_time<std::chrono::microseconds> next_turn_;
};

/// What a reply without data means.
FeedError failure_of(const HttpReply& reply, const Url& server, const Plan& plan, market::Timestamp now);

/// In a rehearsal, tells the server what time it is.
Headers with_rehearsal_time(Headers headers, const Plan& plan, const Clock& clock);

}  // namespace indaba::feeds
