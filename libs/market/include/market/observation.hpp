#pragma once

#include <cstdint>
#include <optional>

#include "market/bar.hpp"
#include "market/time.hpp"

namespace indaba::market {

/// A stock's place in the stream's list of symbols.
using StockId = std::uint32_t;

/// What a file or a feed reports about one stock, before it is mended and cut into the stream's bars.
struct Observation {
  enum class Kind : std::uint8_t {
    bar,    ///< Of the configured length or finer. `time` is its end.
    trade,  ///< `time` is the end of the second in which it happened.
    daily,  ///< The day's official bar. `time` is the session's close, or any time of a day without one.
  };

  Kind kind = Kind::bar;
  StockId stock = 0;
  Timestamp time;
  Bar bar;
  bool sampled = false;   ///< Built from snapshots, so its high and low are too narrow.
  std::int32_t nth = -1;  ///< Tells a stock's trades within one second apart, from 0, if the feed does.

  bool operator==(const Observation&) const = default;
};

/// A split, a dividend, both, or a delisting, as announced.
struct CorporateAction {
  Date ex_date;
  StockId stock = 0;
  double split = 1;                   ///< New shares for one old share.
  double dividend = 0;                ///< For each share after the split, in the data's price unit.
  std::optional<double> delisted_at;  ///< The cash paid for each share, which may be 0.

  bool operator==(const CorporateAction&) const = default;
};

}  // namespace indaba::market
