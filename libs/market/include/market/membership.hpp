#pragma once

#include <optional>
#include <string>

#include "market/time.hpp"

namespace indaba::market {

/// A stretch of dates, both included, on which a stock is in an index. An end that is empty is open.
struct Membership {
  std::string symbol;
  std::optional<Date> from;
  std::optional<Date> to;

  bool covers(Date date) const { return (!from || *from <= date) && (!to || date <= *to); }
  bool operator==(const Membership&) const = default;
};

}  // namespace indaba::market
