#pragma once

#include "feed_clock.hpp"
#include "plan.hpp"

namespace indaba::feeds {

/// What every part of a live feed is handed. All three must outlive what is made from them.
struct FeedContext {
  const Plan& plan;
  const market::Calendar& calendar;
  Clock& clock;
};

}  // namespace indaba::feeds
