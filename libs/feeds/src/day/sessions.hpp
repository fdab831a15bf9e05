#pragma once

#include "market/calendar.hpp"

namespace indaba::feeds {

inline market::Timestamp start_of(const market::Calendar& calendar, market::Date date) {
  return calendar.zone().to_utc(market::WallTime{date.time_since_epoch()});
}

/// The first that closes after `time`.
inline market::Session session_after(const market::Calendar& calendar, market::Timestamp time) {
  const market::Session session = calendar.session_from(calendar.zone().date_at(time));
  return time < session.close ? session : calendar.session_from(session.date + std::chrono::days{1});
}

/// The last on an earlier day; in a calendar that has none, the first.
inline market::Session session_before(const market::Calendar& calendar, market::Date date) {
  const market::Date first = market::make_date(market::Calendar::kFirstYear, 1, 1);
  do {
    date -= std::chrono::days{1};
  } while (date > first && !calendar.is_trading_day(date));
  return calendar.session_from(date);
}

/// The one so many trading days before `date`.
inline market::Session session_before(const market::Calendar& calendar, market::Date date, int days) {
  for (int day = 1; day < days; ++day) date = session_before(calendar, date).date;
  return session_before(calendar, date);
}

/// Where the trading window ends. A feed that has come so far has, for all one can tell, seen the day out.
inline market::Timestamp window_end(const market::Session& session, const market::BarGrid& grid) {
  const auto length =
      std::max(session.continuous_end - grid.skip_close - session.open, std::chrono::seconds{0});
  return session.open + length / grid.bar_length * grid.bar_length;
}

}  // namespace indaba::feeds
