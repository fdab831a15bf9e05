#pragma once

#include "day/action_book.hpp"
#include "day/past_days.hpp"
#include "feeds/source.hpp"
#include "files/renames.hpp"

namespace indaba::feeds {

/// The stocks of a live stream as they join, leave and are renamed. It keeps the plan's symbols up to date.
class LiveStocks {
 public:
  /// Throws InputError unless the plan's symbols are those that the journal was last asked to follow.
  LiveStocks(Plan& plan, const Resume& resume, files::Renames::Renamed renamed);

  const Watchlist& watchlist() const { return watchlist_; }
  /// Those that the events have, and those that the stream began with.
  std::vector<std::string> listed() const;
  const std::vector<std::string>& first() const { return first_; }

  /// Throws InputError if the feed cannot follow them.
  void check(const std::vector<std::string>& wanted, const config::DataSettings& data) const;
  void change(market::Date after, const std::vector<std::string>& wanted);

  /// Whether a report of this day belongs to the past of a stock that is yet to join, or to come back.
  bool is_past(market::StockId stock, market::Date date) const;
  /// Whether it joins on `date`, and the vendor has yet to be asked for its past.
  bool lacks_past(market::StockId stock, market::Date date) const;
  PastDays& past_of(market::StockId stock) { return pasts_[stock]; }

  /// The stocks that the open of `date` lists; `add_to` then puts their listings into it.
  std::vector<market::StockId> newcomers_on(market::Date date) const;
  void list(market::Listing listing);
  /// Gives a list of bars from before the latest listings their last closes.
  void widen(std::vector<market::StockBar>& stock_bars) const;
  /// For each stock that comes back on `date`, as one split, those that the feed has reported of its absence.
  std::vector<market::CorporateAction> missed_splits(market::Date date, const ActionBook& book) const;

  void set_renames(files::Renames renames) { renames_ = std::move(renames); }
  /// Spells the vendor's symbols as they are on `date`.
  void respell(market::Date date);
  const files::Renames::Renamed& renamed() const { return renamed_; }

  /// Completes an open that is about to be emitted.
  void add_to(market::DayOpen& open);
  /// Call it for every open, after `add_to`.
  void follow(const market::DayOpen& open);

 private:
  Plan* plan_;
  std::vector<std::string> first_;
  Watchlist watchlist_;
  std::size_t listed_;
  market::Date last_open_ = market::Date::min();
  std::map<market::StockId, PastDays> pasts_;
  std::vector<market::Listing> waiting_;             // For the next open.
  std::map<market::StockId, double> listed_closes_;  // The last of each one's history.
  files::Renames renames_;
  files::Renames::Renamed renamed_;
};

}  // namespace indaba::feeds
