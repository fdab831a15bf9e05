#include "text/date_column.hpp"

#include <algorithm>
#include <functional>
#include <utility>

#include <fmt/core.h>

namespace indaba::files {

void DateColumn::Reading::see(const Moment& moment) {
  const Moment before = std::exchange(last, moment).value_or(moment);
  rises = rises || moment.ordinal() > before.ordinal();
  falls = falls || moment.ordinal() < before.ordinal();
  day_rises = day_rises || moment.date > before.date;
  day_falls = day_falls || moment.date < before.date;
}

template <class Test>
bool DateColumn::any_reading(Test test) const {
  return std::ranges::any_of(readings_, [&](const Reading& r) { return r.readable && std::invoke(test, r); });
}

void DateColumn::see(const RowReader& row) {
  const std::string_view cell = row.cell(column_);
  bool is_date = is_stamp(cell);
  for (auto& reading : readings_) {
    const auto moment = Spelling{.date_order = reading.order, .has_months = true}.moment_in(cell);
    reading.readable = reading.readable && moment;
    if (moment) reading.see(*moment);
    is_date = is_date || moment;
  }
  is_sparse_ = is_sparse_ || (has_blank_ && is_date);
  has_blank_ = has_blank_ || is_missing(cell);
  if (fault_) return;
  if (!is_date) {
    fault_ = {row.line(),
              fmt::format("{} is not a date; a row that is no period, such as a mean, must be taken out",
                          shown(cell))};
  } else if (any_reading(&Reading::has_turned) && !any_reading(std::not_fn(&Reading::has_turned))) {
    fault_ = {row.line(),
              fmt::format("{} is out of order; sort the rows by date and give each series a column, or drop "
                          "these dates if they are not the rows' own",
                          shown(cell))};
  }
}

bool DateColumn::is_newest_first() const {
  return any_reading([](const Reading& r) { return r.falls && !r.rises; }) &&
         !any_reading([](const Reading& r) { return !r.falls; });
}

bool are_newest_first(std::span<const DateColumn> columns, const InputFile& file) {
  const auto sound = std::ranges::find_if(columns, [](const DateColumn& column) { return !column.fault(); });
  if (sound != columns.end()) return sound->is_newest_first();
  const auto full = std::ranges::find_if_not(columns, &DateColumn::is_sparse);
  if (full != columns.end()) file.fail(full->fault()->line, full->fault()->cause);
  return false;
}

}  // namespace indaba::files
