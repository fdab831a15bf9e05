#pragma once

#include <deque>
#include <map>
#include <optional>
#include <tuple>
#include <vector>

#include "day/sessions.hpp"
#include "market/observation.hpp"

namespace indaba::feeds {

/// How far this machine's clock may run behind the feed's.
inline constexpr std::chrono::seconds kClockSkew{30};

struct DayRules {
  market::BarGrid grid;
  bool intraday = true;
  std::chrono::seconds delay{};           ///< How far the feed runs behind the exchange.
  std::chrono::seconds grace{};           ///< From the first stock that completes a bar, for the rest.
  std::chrono::seconds close_deadline{};  ///< From the close, for the official prices.
  std::chrono::seconds silence{};
};

/// What became of an observation.
enum class Outcome : std::uint8_t {
  fresh,
  correction,  ///< It replaces one that is still waiting.
  repeat,
  late,       ///< Its bar was released without it.
  revision,   ///< It differs from one that was released.
  premature,  ///< Its time has not come.
  outside,    ///< The exchange was shut, or the stream has no use for its kind.
};

/// For metrics and acknowledgements.
std::string_view name_of(Outcome outcome);

/// Observations that may now enter the stream.
struct Release {
  market::Session session;
  market::Timestamp until;
  bool ends_day = false;
  std::vector<market::Observation> observations;  ///< In time order.
  std::vector<market::StockId> missing;  ///< Had not reported when time ran out; at a day's end, no close.
};

/// Decides when a live feed's bars and days are complete. It is handed the time, and does no I/O.
///
/// Time alone never completes anything: the feed must have reached a bar's end with some stock before the
/// others' grace begins. So an outage holds the stream where it is, and the gap can be back-filled.
class LiveDay {
 public:
  /// Starts after `released_until`. Without it, starts today or with the earliest observation. The calendar
  /// must outlive this.
  LiveDay(const market::Calendar& calendar, const DayRules& rules, std::size_t stocks,
          std::optional<market::Timestamp> released_until, market::Timestamp now);

  Outcome add(const market::Observation& observation, market::Timestamp now);

  /// The feed has shown trading up to `time`.
  void reach(market::Timestamp time, market::Timestamp now);
  /// It had shown trading up to `time` before a restart. That counts for the close's deadline alone.
  void recall(market::Timestamp time, market::Timestamp now);
  /// The stock has nothing more to report up to `time`.
  void report(market::StockId stock, market::Timestamp time);
  /// The stock has nothing more to report, official closes included, up to the end of `date`.
  void settle(market::StockId stock, market::Date date);
  /// Takes back what `report` was told.
  void doubt(market::StockId stock) { stocks_[stock].reported = market::Timestamp::min(); }
  /// Nothing waits for an excused stock.
  void excuse(market::StockId stock, bool excused) { stocks_[stock].excused = excused; }

  /// Nor does anything wait for one that the stream does not follow today. It may be new to the day.
  void set_followed(market::StockId stock, bool followed);

  /// The next that is complete, given that all the feed had at `heard_at` has been added. Call until empty.
  std::optional<Release> release(market::Timestamp heard_at);
  /// When `release` will have something even if nothing more comes; Timestamp::max() if never.
  market::Timestamp deadline() const;
  /// When the feed counts as silent, unless it reaches further first.
  market::Timestamp silent_at() const;

  /// The first that has not been released to its end.
  const market::Session& session() const { return session_; }
  market::Timestamp released_until() const { return released_until_; }
  market::Timestamp reached() const { return reached_; }
  market::Timestamp reported(market::StockId stock) const { return stocks_[stock].reported; }
  market::Date settled(market::StockId stock) const { return stocks_[stock].settled; }
  bool is_excused(market::StockId stock) const { return !stocks_[stock].is_awaited(); }
  bool follows(market::StockId stock) const { return stocks_[stock].followed; }
  std::size_t waiting() const { return waiting_.size(); }

 private:
  struct Stock {
    market::Timestamp reported = market::Timestamp::min();
    market::Date settled = market::Date::min();
    bool excused = false;
    bool followed = true;

    bool is_awaited() const { return followed && !excused; }
  };
  struct Progress {
    market::Timestamp reached;
    market::Timestamp at;
  };
  using Key = std::tuple<market::Timestamp, market::Observation::Kind, market::StockId, int>;

  Outcome compare_with_released(const Key& key, const market::Observation& observation);
  Key next_trade_key(const Key& first) const;
  void drop_samples_within(const market::Observation& bar);
  market::Timestamp next_bar_end(market::Timestamp after) const;
  market::Timestamp grace_ends(market::Timestamp time) const;
  market::Timestamp close_deadline() const;
  bool all_settled() const;
  market::Timestamp all_reported() const;
  Release take(market::Timestamp until, bool ends_day);

  const market::Calendar* calendar_;
  DayRules rules_;
  std::vector<Stock> stocks_;
  market::Session session_;
  market::Timestamp released_until_;
  market::Timestamp remembered_after_;  // What was released up to here is no longer known.
  market::Timestamp reached_ = market::Timestamp::min();
  market::Timestamp last_progress_at_;
  std::deque<Progress> progress_;
  Progress recalled_{market::Timestamp::min(), {}};
  std::map<Key, market::Observation> waiting_;
  std::map<Key, market::Bar> released_;  // Bars and closes of this session and the one before.
};

}  // namespace indaba::feeds
