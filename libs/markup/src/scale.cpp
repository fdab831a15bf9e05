#include "markup/scale.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "market/time.hpp"

namespace indaba::markup {
namespace {

constexpr double kLeastWealthShown = 1e-9;
constexpr double kWidestLinearRatio = 8;

/// 1, 2, 5, 10, 20, 50, ... for 0, 1, 2, ..., and likewise below 1.
double round_number(int index) {
  const int decade = static_cast<int>(std::floor(index / 3.0));
  return std::array{1, 2, 5}[index - 3 * decade] * std::pow(10, decade);
}

std::vector<double> multiples_within(double step, double low, double high) {
  std::vector<double> multiples;
  for (auto i = std::llround(std::ceil(low / step - 1e-9)); static_cast<double>(i) <= high / step + 1e-9;
       ++i) {
    multiples.push_back(static_cast<double>(i) * step);
  }
  return multiples;
}

std::vector<double> round_values(double low, double high, std::size_t most, double least_step) {
  for (int index = 3 * static_cast<int>(std::floor(std::log10(high - low)) - 1);; ++index) {
    if (round_number(index) < least_step) continue;
    auto values = multiples_within(round_number(index), low, high);
    if (values.size() <= most) return values;
  }
}

std::chrono::year_month_day calendar_day(double days) {
  return market::Date{std::chrono::days{std::lround(days)}};
}

std::string month_name(std::chrono::month month) {
  return {&"JanFebMarAprMayJunJulAugSepOctNovDec"[std::size_t{3} * (unsigned{month} - 1)], 3};
}

}  // namespace

Scale::Scale(Unit unit, double least, double greatest, bool padded)
    : unit_(unit),
      logarithmic_(unit == Unit::wealth && greatest > kWidestLinearRatio * least && least >= 0),
      low_(logarithmic_ ? std::log10(std::max(least, kLeastWealthShown)) : least),
      high_(logarithmic_ ? std::log10(std::max(greatest, 1.0)) : greatest) {
  if (high_ - low_ <= 1e-7 * std::abs(high_)) {
    const double room = unit == Unit::date ? 1 : std::max(0.01, 0.01 * std::abs(high_));
    low_ -= room;
    high_ += room;
  } else if (padded) {
    const double margin = 0.04 * (high_ - low_);
    if (least != 0 || logarithmic_) low_ -= margin;
    if (greatest != 0 && (unit != Unit::fraction || greatest != 1)) high_ += margin;
  }
}

double Scale::place(double value) const {
  return std::clamp(((logarithmic_ ? std::log10(value) : value) - low_) / (high_ - low_), 0.0, 1.0);
}

std::vector<Scale::Tick> Scale::ticks(std::size_t most) const {
  return unit_ == Unit::date ? date_ticks(most) : logarithmic_ ? logarithmic_ticks(most) : linear_ticks(most);
}

std::vector<Scale::Tick> Scale::linear_ticks(std::size_t most) const {
  std::vector<Tick> ticks;
  for (const double value : round_values(low_, high_, most, 0)) {
    ticks.push_back({value, unit_ == Unit::fraction ? fmt::format("{:.8g}%", 100 * value)
                                                    : fmt::format("{:.8g}", value)});
  }
  return ticks;
}

std::vector<Scale::Tick> Scale::logarithmic_ticks(std::size_t most) const {
  const auto in_each_decade = [this](std::initializer_list<double> digits) {
    std::vector<double> values;
    for (const double decade : multiples_within(1, low_ - 1, high_)) {
      for (const double digit : digits) {
        const double log = decade + std::log10(digit);
        if (log >= low_ && log <= high_) values.push_back(digit * std::pow(10, decade));
      }
    }
    return values;
  };
  auto values = in_each_decade({1, 2, 5});
  if (values.size() > most) values = in_each_decade({1, 3});
  if (values.size() > most) {
    values = round_values(low_, high_, most, 1);
    for (double& value : values) value = std::pow(10, value);
  }
  std::vector<Tick> ticks;
  ticks.reserve(values.size());
  for (const double value : values) ticks.push_back({value, fmt::format("{:.5g}", value)});
  return ticks;
}

std::vector<Scale::Tick> Scale::date_ticks(std::size_t most) const {
  std::vector<Tick> ticks;
  if (high_ - low_ < 70) {
    for (const double days : round_values(low_, high_, most, 1)) {
      const auto day = calendar_day(days);
      ticks.push_back({days, fmt::format("{} {}", unsigned{day.day()}, month_name(day.month()))});
    }
    return ticks;
  }
  for (const int months : {1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400}) {
    ticks.clear();
    for (int count = int{calendar_day(low_).year()} * 12 / months * months;; count += months) {
      const auto days =
          static_cast<double>(market::make_date(count / 12, count % 12 + 1, 1).time_since_epoch().count());
      if (days > high_) break;
      if (days < low_) continue;
      ticks.push_back(
          {days, count % 12 == 0 ? std::to_string(count / 12) : month_name(calendar_day(days).month())});
    }
    if (ticks.size() <= most) break;
  }
  return ticks;
}

}  // namespace indaba::markup
