#include "packed/cell_format.hpp"

#include <cmath>

#include <fmt/core.h>

#include "market/time.hpp"
#include "text/number.hpp"

namespace indaba::files {
namespace {

/// The days up to the end of the year 9999.
constexpr double kLastDay = 2'958'465;

/// 1.234 alone could be taken for a thousand and more.
std::string unmistakable(std::string number) {
  const std::size_t point = number.find('.');
  if (point != std::string::npos && number.size() == point + 4 && number.find('e') == std::string::npos)
    number += '0';
  return number;
}

std::string date_text(double days, CellFormat format, bool from_1904) {
  using namespace std::chrono;
  const milliseconds since_day_zero{std::llround(days * 86'400'000)};
  const auto whole_days = floor<std::chrono::days>(since_day_zero);
  const hh_mm_ss time{since_day_zero - whole_days};
  std::string clock =
      fmt::format("{:02}:{:02}:{:02}", time.hours().count(), time.minutes().count(), time.seconds().count());
  if (time.subseconds().count() != 0) clock += fmt::format(".{:03}", time.subseconds().count());
  if (whole_days.count() == 0) return clock;
  const market::Date day_zero = from_1904 ? market::make_date(1904, 1, 1) : market::make_date(1899, 12, 30);
  const std::string date = market::format_date(day_zero + whole_days);
  return time.to_duration().count() == 0 && format == CellFormat::date ? date : date + ' ' + clock;
}

}  // namespace

CellFormat built_in_format(int id) {
  const auto within = [id](int least, int most) { return id >= least && id <= most; };
  if (within(9, 10)) return CellFormat::percent;
  if (id == 22) return CellFormat::date_and_time;
  const bool is_date = within(14, 22) || within(27, 36) || within(45, 47) || within(50, 58);
  return is_date ? CellFormat::date : CellFormat::number;
}

CellFormat format_of_code(std::string_view code) {
  for (std::size_t at = 0; at < code.size(); ++at) {
    const char sign = code[at];
    if (sign == '"' || sign == '[') {
      at = std::min(code.find(sign == '"' ? '"' : ']', at + 1), code.size());
    } else if (sign == '\\' || sign == '_' || sign == '*') {
      ++at;
    } else if (sign == '%') {
      return CellFormat::percent;
    } else if (std::string_view{"ymdhsYMDHS"}.find(sign) != std::string_view::npos) {
      return code.find(':') == std::string_view::npos ? CellFormat::date : CellFormat::date_and_time;
    }
  }
  return CellFormat::number;
}

std::string cell_text(std::string_view stored, CellFormat format, bool from_1904) {
  const auto value = parse_number(stored, DecimalMark::point);
  if (!value) return std::string{stored};
  if (format == CellFormat::percent) return unmistakable(fmt::format("{:.15g}", *value * 100)) + '%';
  if (format != CellFormat::number && *value >= 0 && *value <= kLastDay)
    return date_text(*value, format, from_1904);
  return unmistakable(fmt::format("{}", *value));
}

}  // namespace indaba::files
