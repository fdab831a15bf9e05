#pragma once

// The clean stream that ingest makes and the learner consumes:
//
//   StreamStart (DayOpen Slice* DayClose)* StreamEnd?
//
// A day with daily data alone has no slices. Any other day has one for every bar of the trading window, and
// one for each bar outside it in which something traded.

#include <string>
#include <variant>
#include <vector>

#include "market/observation.hpp"
#include "market/session.hpp"

namespace indaba::market {

enum class Quality : std::uint8_t {
  unpriced,  ///< The stock has had no price yet; the bar is zeros.
  traded,
  carried,  ///< Nothing was reported: the last close throughout, and no volume.
  sampled,  ///< Traded, but built from snapshots.
};

/// One stock's bar in the stream, and how far it can be trusted.
struct StockBar {
  Bar bar;
  Quality quality = Quality::unpriced;

  bool priced() const { return quality != Quality::unpriced; }
  bool traded() const { return quality == Quality::traded || quality == Quality::sampled; }
  bool operator==(const StockBar&) const = default;
};

/// A corporate action that takes effect at this open.
struct Adjustment {
  StockId stock = 0;
  double split = 1;
  double dividend = 0;
  double price_factor = 1;  ///< Makes earlier prices comparable with today's.
  /// Each share becomes this much cash, which may be 0. From here on the stock's bars are carried.
  std::optional<double> delisted_at;

  bool operator==(const Adjustment&) const = default;
};

/// A stock's new value of a signal from outside. It holds until the next.
struct SignalValue {
  StockId stock = 0;
  std::uint32_t column = 0;  ///< A place in StreamStart::signals.
  double value = 0;

  bool operator==(const SignalValue&) const = default;
};

struct StreamStart {
  std::vector<std::string> symbols;  ///< Sorted. Bars follow this order, and then that of the listings.
  bool intraday = false;
  std::chrono::minutes bar_length{5};
  std::vector<std::string> signals;  ///< The names of the signals from outside.

  bool operator==(const StreamStart&) const = default;
};

/// A stock that joins the stream at this open, and takes the next StockId.
struct Listing {
  struct Day {
    Date date;
    Bar bar;

    bool operator==(const Day&) const = default;
  };

  std::string symbol;
  std::vector<Day> history;  ///< Its earlier official bars, oldest first, comparable with today's prices.

  bool operator==(const Listing&) const = default;
};

/// A stock that has another symbol from this open.
struct Renaming {
  StockId stock = 0;
  std::string symbol;

  bool operator==(const Renaming&) const = default;
};

struct DayOpen {
  Session session;
  double riskfree_level = 1;            ///< On any scale; 0 if the series has not started.
  bool warm_up = false;                 ///< History before a live start: learn from it, but trade no account.
  std::vector<Adjustment> adjustments;  ///< These come after the listings, and may concern them.
  std::vector<Listing> listings;
  std::vector<Renaming> renamings;

  bool operator==(const DayOpen&) const = default;
};

/// One bar for every stock.
struct Slice {
  Timestamp end;
  bool in_window = false;
  std::vector<StockBar> stock_bars;
  std::vector<SignalValue> signals;  ///< What has become known since the last slice or close.

  bool operator==(const Slice&) const = default;
};

/// The day's official bar for every stock.
struct DayClose {
  Timestamp time;
  std::vector<StockBar> stock_bars;
  Timestamp next_open;
  std::vector<SignalValue> signals;  ///< As a slice's.

  bool operator==(const DayClose&) const = default;
};

struct StreamEnd {
  bool operator==(const StreamEnd&) const = default;
};

using Event = std::variant<StreamStart, DayOpen, Slice, DayClose, StreamEnd>;

}  // namespace indaba::market
