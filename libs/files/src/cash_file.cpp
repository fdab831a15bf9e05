#include "files/cash_file.hpp"

#include <array>
#include <cmath>

#include <fmt/core.h>

#include "packed/tables_at.hpp"
#include "text/column_names.hpp"
#include "text/plain_table.hpp"

namespace indaba::files {
namespace {

using Level = market::CashRate::Level;

/// Interest never takes this share of an index from one row to the next, but rates move so all the time.
constexpr double kLargestFall = 0.01;
/// A row may be this much ahead of its pace, for rounding and for interest that is credited late.
constexpr double kGrowthSlack = 0.01;
/// Paces are continuous rates a year.
constexpr double kFastestPace = 2;
/// Below this, a level could be a rate in percent, so its pace must be steady too.
constexpr double kHighestPercent = 40;
constexpr double kLargestQuickening = 0.1;
constexpr double kFastestFirstPace = 0.3;
/// A monthly series is never this far behind.
constexpr std::chrono::days kLongestLag{62};

constexpr auto kLevelKeys = std::to_array<std::string_view>({"level", "index", "indexlevel", "stefi"});
constexpr std::string_view kUseLevels =
    "riskfree.file takes index levels; for a constant rate set riskfree.annual_percent";

std::size_t level_column(const Sheet& sheet, const PlainTable& shape) {
  const auto numeric = shape.columns_holding(PlainTable::Holds::numbers);
  HeadRow names;
  for (const auto column : numeric) names.cells.push_back(shape.columns[column].name);
  auto place = numeric.size() == 1 ? std::optional<std::size_t>{0} : find_column(names, kLevelKeys);
  if (!place) place = find_column(names, Field::close);
  if (!place) sheet.file().fail("needs one column of numbers, or one named level or close");

  const std::string name = lower_case(names.cells[*place]);
  for (const std::string_view word : {"rate", "yield", "percent", "%"}) {
    if (name.find(word) == std::string::npos) continue;
    sheet.file().fail(
        fmt::format("the column {} holds rates, but {}", shown(names.cells[*place]), kUseLevels));
  }
  return numeric[*place];
}

struct LevelRow {
  Level level;
  std::uint64_t line = 0;
};

/// Rates that only rise pass for levels, but for their growth: interest accrues at a steady pace.
void refuse_implausible_growth(const InputFile& file, const std::vector<LevelRow>& rows) {
  Level last = rows.front().level;
  double steady_pace = kFastestFirstPace;
  for (const auto& [next, line] : rows) {
    if (next.level <= last.level) continue;
    const auto days = (next.date - last.date).count();
    const double years = static_cast<double>(days) / 365;
    const double growth = std::log(next.level / last.level);
    if (growth > (last.level < kHighestPercent ? steady_pace : kFastestPace) * years + kGrowthSlack) {
      file.fail(line,
                fmt::format("the level rises from {} to {} in {} days, which is not how interest accrues; {}",
                            last.level, next.level, days, kUseLevels));
    }
    steady_pace = growth / years + kLargestQuickening;
    last = next;
  }
}

std::vector<Level> in_date_order(const InputFile& file, std::vector<LevelRow> rows, Notes& notes) {
  if (rows.empty()) file.fail("has no rows of data");
  if (rows.front().level.date > rows.back().level.date) {
    std::ranges::reverse(rows);
    notes.emplace_back("rows are newest first");
  }
  std::vector<Level> levels;
  for (const auto& [next, line] : rows) {
    const Level last = levels.empty() ? next : levels.back();
    const std::string date = market::format_date(next.date);
    if (next.date < last.date) file.fail(line, fmt::format("{} is out of order", date));
    if (next.date == last.date && next.level != last.level) {
      file.fail(line, fmt::format("conflicting duplicates: {} has the levels {} and {}", date, last.level,
                                  next.level));
    }
    if (next.level < last.level * (1 - kLargestFall)) {
      file.fail(line, fmt::format("the level falls from {} to {}; {}", last.level, next.level, kUseLevels));
    }
    levels.push_back(next);
  }
  refuse_implausible_growth(file, rows);
  return levels;
}

}  // namespace

CashSource read_cash_source(const config::Config& config) {
  if (config.riskfree.file.empty()) return {market::CashRate{config.riskfree.annual_percent}};
  const Sheet sheet(only_table_at(config.riskfree.file, config.data));
  Input input{"riskfree", sheet.file().name()};
  const PlainTable shape(sheet, input.inferred);
  const auto dates = shape.columns_holding(PlainTable::Holds::dates);
  if (dates.empty()) sheet.file().fail("needs a column of dates");
  const std::size_t column = level_column(sheet, shape);

  const Spelling spelling =
      infer_spelling(sheet, {shape.first_line, {dates[0]}, {column}}, config.data, input.inferred);
  std::vector<LevelRow> rows;
  RowReader row = sheet.rows_from(shape.first_line, Hashing::on);
  while (row.next()) {
    const auto moment = spelling.moment_in(row.cell(dates[0]));
    if (!moment && is_footer(row)) continue;
    row.require_width(shape.columns.size());
    if (!moment) spelling.refuse_stamp(row, dates[0]);
    if (is_missing(row.cell(column))) continue;
    const double level = spelling.number(row, column, "the level");
    if (level <= 0) row.fail(fmt::format("the level is {}, which is not positive", shown(row.cell(column))));
    rows.push_back({{moment->date, level}, row.line()});
  }
  input.sha256 = row.bytes().sha256();
  auto levels = in_date_order(sheet.file(), std::move(rows), input.inferred);
  const market::Date last_date = levels.back().date;
  return {market::CashRate{std::move(levels)}, std::move(input), last_date};
}

std::optional<std::string> CashSource::stale_by(market::Date date) const {
  if (!input || date - last_date <= kLongestLag) return std::nullopt;
  return fmt::format("riskfree.file ends on {} and the data on {}; cash earns nothing in between",
                     market::format_date(last_date), market::format_date(date));
}

market::CashRate read_cash_rate(const config::Config& config) { return read_cash_source(config).rate; }

}  // namespace indaba::files
