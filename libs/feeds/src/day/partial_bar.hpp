#pragma once

#include "mend/origin.hpp"
#include "plan.hpp"

namespace indaba::feeds {

/// Fills in an open, high or low of 0, which a vendor did not give. Returns what the mender should know.
inline mend::Origin fill_in(market::Bar& bar, const Plan& plan) {
  mend::Origin origin;
  const auto fill = [&origin](double& price, double with, std::string_view name) {
    if (price != 0) return;
    price = with;
    if (origin.missing_field.empty()) origin.missing_field = name;
  };
  fill(bar.open, bar.close, "open");
  fill(bar.high, std::max(bar.open, bar.close), "high");
  fill(bar.low, std::min(bar.open, bar.close), "low");
  // Neither that, nor what a sender was told is accepted, may be taken for a vendor's filler.
  origin.has_volume = origin.missing_field.empty() && plan.settings.kind != config::FeedKind::push;
  return origin;
}

}  // namespace indaba::feeds
