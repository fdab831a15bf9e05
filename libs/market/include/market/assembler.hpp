#pragma once

#include <optional>
#include <span>
#include <vector>

#include "market/calendar.hpp"
#include "market/cash_rate.hpp"
#include "market/events.hpp"

namespace indaba::market {

/// Makes prices from before an ex-date, of which `close` was the last, comparable with those after it.
inline double price_factor(const CorporateAction& action, double close) {
  return 1 / action.split - action.dividend / close;
}

/// Cuts sound observations, in time order, into the stream's days and slices, and carries the last close
/// over whatever is missing. Files and live feeds share it, so the same bars make the same events.
///
/// The DayOpen of a day with actions is held back until its first slice or its close is due, so that the
/// day's first prices can still show an action to be wrong.
class Assembler {
 public:
  /// The calendar must outlive the assembler. The caller emits StreamStart and StreamEnd.
  Assembler(const Calendar& calendar, BarGrid grid, std::size_t stocks, CashRate cash);

  /// Takes effect at the first open on or after its ex-date. One that is already past is ignored. Its
  /// dividend must be below the last close. Nothing more enters a bar for a stock that it delists.
  void announce(const CorporateAction& action);
  /// Replaces all that is announced for a stock. A DayOpen that is held back takes these, whatever their
  /// dates.
  void amend(StockId stock, std::span<const CorporateAction> actions);
  /// For a stock that no DayOpen will delist: one did before a restart, or it was gone before its first
  /// price.
  void recall_delisting(StockId stock) { delisted_[stock] = true; }
  /// Marks the days that open from here on.
  void set_warm_up(bool warm_up) { warm_up_ = warm_up; }
  void set_cash_rate(CashRate cash) { cash_ = std::move(cash); }

  /// Appends to `out` whatever the observation shows to be complete. Returns false for one that enters no
  /// bar: it is outside the session's hours, or its bar or day has been emitted.
  bool add(const Observation& observation, std::vector<Event>& out);
  /// Emits the day's slices that end by `time`. A day on which nothing has traded yet stays unopened.
  void advance_to(Timestamp time, std::vector<Event>& out);
  /// Emits the rest of the open day, if there is one.
  void close_day(std::vector<Event>& out);

  /// Resumes after an event that an earlier assembler emitted. Give it the last DayClose and all that
  /// follows.
  void resume_after(const Event& event);

  /// The time up to which events have been emitted.
  Timestamp emitted_until() const { return emitted_until_; }
  bool day_is_open() const { return day_open_; }
  bool holds_back_open() const { return held_open_.has_value(); }
  /// As the events so far have it; 0 if the stock has had no price.
  double last_close(StockId stock) const { return last_close_[stock]; }
  const BarGrid& grid() const { return grid_; }

 private:
  void turn_to(Date date, std::vector<Event>& out);
  void open_day(std::vector<Event>& out);
  void emit_open(std::vector<Event>& out);
  void absorb(const Adjustment& adjustment);
  void mark_emitted(Timestamp time);
  bool is_due(const CorporateAction& action) const { return action.ex_date <= date_; }
  void emit_slice(Timestamp end, std::vector<Event>& out);
  void absorb(const Slice& slice);
  void absorb(const DayClose& close);
  StockBar carried(std::size_t stock) const;

  const Calendar* calendar_;
  BarGrid grid_;
  CashRate cash_;
  bool warm_up_ = false;
  std::vector<CorporateAction> actions_;  // Not yet in effect.

  std::optional<Date> date_;
  std::optional<Session> session_;  // Of date_; empty if the exchange is shut.
  bool day_open_ = false;
  bool day_has_bars_ = false;
  std::optional<DayOpen> held_open_;
  Timestamp emitted_until_ = Timestamp::min();
  Timestamp forming_end_;  // Of the open day's next slice.

  // By stock.
  std::vector<double> last_close_;
  std::vector<double> before_open_;
  std::vector<StockBar> forming_;
  std::vector<StockBar> day_so_far_;
  std::vector<StockBar> official_;
  std::vector<bool> delisted_;
};

}  // namespace indaba::market
