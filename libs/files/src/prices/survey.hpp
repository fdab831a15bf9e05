#pragma once

#include <limits>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "prices/entries.hpp"
#include "prices/hours.hpp"
#include "prices/periods.hpp"
#include "prices/row_order.hpp"

namespace indaba::files {

/// What one pass over a file's stamps and symbols shows. Its memory does not grow with the rows.
class Survey {
 public:
  /// Throws InputError at the first row that is out of order, or whose stamp or symbol cannot be read.
  Survey(const Sheet& sheet, const Layout& layout, Spelling spelling, const Context& context);
  // The hours point into themselves.
  Survey(const Survey&) = delete;
  Survey& operator=(const Survey&) = delete;

  std::vector<std::string> symbols;  ///< Those with a price on a wanted day.
  RowOrder order;
  std::uint64_t entries = 0;
  bool has_volume = false;  ///< Some volume is above 0.

  std::uint64_t first_line_without_clock = 0;
  bool has_time_of_day = false;  ///< Other than midnight.
  bool has_odd_seconds = false;  ///< Some stamp is off the whole minute.
  bool has_fractions = false;
  bool has_repeats = false;  ///< Some stock has two entries with one stamp.
  bool lacks_offsets = false;
  bool exchange_is_off_utc = false;  ///< At some stamp that lacks an offset.
  bool has_evening_without_offset = false;

  Moment earliest;
  Moment latest;
  std::set<market::Date> days_traded_while_shut;
  PeriodVote period;

  /// How often each time passed between two of a stock's entries within a day.
  std::map<std::chrono::seconds, std::uint64_t> steps;
  Hours as_written;  ///< In data.timezone, or else the exchange's zone, where there is no offset.
  Hours as_utc;      ///< Counted only for stamps whose zone is in doubt.

 private:
  struct Stock {
    std::optional<std::int64_t> last_ordinal;
    bool listed = false;
  };

  void see_moment(const Moment& moment, std::uint64_t line);
  void see_entry(const Entries& entry);
  void see_step(std::int64_t step);
  double volume_of(const Entries& entry) const;

  const Context* context_;
  Spelling spelling_;
  std::vector<Stock> stocks_;
  std::pair<const std::chrono::seconds, std::uint64_t>* latest_step_ = nullptr;

  std::int64_t least_ordinal_ = std::numeric_limits<std::int64_t>::max();
  std::int64_t most_ordinal_ = std::numeric_limits<std::int64_t>::min();

  // Of the latest moment.
  std::int64_t ordinal_ = 0;
  market::Date day_ = market::Date::min();
  bool day_is_shut_ = false;
  bool timed_ = false;
  bool zone_in_doubt_ = false;
};

}  // namespace indaba::files
