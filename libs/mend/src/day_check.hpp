#pragma once

#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "market/calendar.hpp"
#include "market/events.hpp"
#include "mend/findings.hpp"
#include "mend/mending_rules.hpp"

namespace indaba::mend {

/// Follows the emitted events, and judges each day as a whole: whether its bars and official closes are all
/// there, and agree. It changes no event.
class DayCheck {
 public:
  /// The first three must outlive the check.
  DayCheck(const market::Calendar& calendar, const std::vector<std::string>& symbols, Findings& findings,
           const MendingRules& rules);

  /// Throws InputError if the files' bars and closes prove to be on different bases.
  void follow(std::span<const market::Event> events);
  /// Follows an event that was judged before a restart.
  void resume_after(const market::Event& event);
  /// The open day has an official bar for the stock.
  void take_official(market::StockId stock) { stocks_[stock].has_official = true; }

 private:
  struct Stock {
    double low = std::numeric_limits<double>::infinity();  // Of the day's bars.
    double high = 0;
    bool has_official = false;
    int days_apart = 0;  // In a row: positive with the close above the bars, negative below.

    bool has_bars() const { return high > 0; }
  };

  void take(const market::Slice& slice);
  void judge(const market::DayClose& close);
  void compare(std::size_t id, const market::Bar& official);
  void warn_of_unmatched_stocks(const Coverage& files);
  void warn_of_missing_days();
  void warn_of_missing_bars();
  void warn_of_missing_closes(const Coverage& files);
  void warn(Problem problem, const std::string& symbol, market::Date date, const std::string& detail);

  const market::Calendar* calendar_;
  const std::vector<std::string>* symbols_;
  Findings* findings_;
  std::optional<Coverage> files_;
  bool expects_every_day_;
  std::vector<Stock> stocks_;
  market::Session session_;
  std::optional<market::Date> next_date_;      // The trading day after the last one judged.
  std::optional<market::Timestamp> last_bar_;  // The end of the latest in which anything traded.
  std::chrono::seconds longest_silence_{};     // Before a bar, within its day.
};

}  // namespace indaba::mend
