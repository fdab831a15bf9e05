#include "bar_repair.hpp"

#include <array>
#include <charconv>

#include <fmt/core.h>

namespace indaba::mend {
namespace {

using market::Bar;

/// A close is in the other unit only if converting it leaves a move within this factor. Any wider, and a
/// crash would be booked as a gain.
constexpr double kOrdinaryMoveFactor = 1.25;
/// In the first edition, it was so if it lay between these factors from the last close, either way.
constexpr double kLeastFarMoveFactor = 25;
constexpr double kMostFarMoveFactor = 1000;
/// An open, high or low is in the other unit if converting it brings it within this factor of the others.
constexpr double kFieldUnitFactor = 1.1;
/// Prices of one bar that are within this factor are in one unit.
constexpr double kSameUnitFactor = 2;
/// An open is absurd this far beyond both the close and the last close.
constexpr double kAbsurdOpenFactor = 3;
/// A high or low is absurd this far beyond those two and the open. Real crashes come to about 1.8.
constexpr double kAbsurdRangeFactor = 2;

struct PriceField {
  std::string_view name;
  double Bar::* price;
  double absurd_factor;
};
constexpr auto kFieldsBesideClose = std::to_array<PriceField>({{"open", &Bar::open, kAbsurdOpenFactor},
                                                               {"high", &Bar::high, kAbsurdRangeFactor},
                                                               {"low", &Bar::low, kAbsurdRangeFactor}});

/// With no past, the other three prices vouch for the unit if they agree.
double first_reference(const Bar& bar) {
  const bool agree =
      within_factor(bar.open, bar.high, kSameUnitFactor) && within_factor(bar.open, bar.low, kSameUnitFactor);
  return agree ? bar.open : bar.close;
}

/// The range of the prices that are trusted so far. A sound one lies in it, or near.
struct Span {
  double least;
  double most;

  bool holds(double price, double factor) const { return price * factor >= least && price <= most * factor; }
};

/// Returns 0 for a price that is absurd in any unit.
double price_beside_close(double reported, int close_shift, const Span& span, double absurd_factor,
                          const Units& units) {
  const double in_unit_of_close = units.shifted(reported, close_shift);
  if (span.holds(in_unit_of_close, absurd_factor)) return in_unit_of_close;
  for (const int shift : {0, 1, -1}) {
    const double converted = units.shifted(reported, shift);
    if (span.holds(converted, kFieldUnitFactor)) return converted;
  }
  return 0;
}

/// Fills each price of 0 from the sound ones.
void replace_absurd(Bar& bar, double last_close) {
  const double least = bar.low > 0 ? std::min(bar.low, bar.close) : bar.close;
  if (bar.open == 0) bar.open = std::clamp(last_close, least, std::max(bar.high, bar.close));
  if (bar.high == 0) bar.high = std::max(bar.open, bar.close);
  if (bar.low == 0) bar.low = std::min(bar.open, bar.close);
}

void widen_range(RepairedBar& result) {
  Bar& bar = result.bar;
  const auto [low, high] = std::minmax({bar.open, bar.high, bar.low, bar.close});
  if (low == bar.low && high == bar.high) return;
  result.repairs.push_back(
      {Problem::outside_range, fmt::format("open {} and close {} are not within low {} and high {}", bar.open,
                                           bar.close, bar.low, bar.high)});
  bar.low = low;
  bar.high = high;
}

}  // namespace

/// Vendors hold prices as 32-bit floats, so 57.790001 rand means 5779 cents: seven digits are kept.
double Units::shifted(double price, int shift) const {
  if (shift == 0 || factor == 0) return price;
  const double scale = std::pow(factor, std::abs(shift));
  double converted = shift > 0 ? price * scale : price / scale;
  std::array<char, 32> text{};
  const auto written = std::to_chars(text.begin(), text.end(), converted, std::chars_format::scientific, 6);
  std::from_chars(text.begin(), written.ptr, converted);
  return converted;
}

int Units::shift_of_close(double close, double last_close, int last_shift) const {
  if (factor == 0) return 0;
  if (by_any_far_move) {
    const bool is_far = !within_factor(close, last_close, kLeastFarMoveFactor) &&
                        within_factor(close, last_close, kMostFarMoveFactor);
    return !is_far ? 0 : close < last_close ? 1 : -1;
  }
  // A flip that has begun lasts through a crash, unless the close is likelier to be back in the first unit.
  const bool lasts = distance(shifted(close, last_shift), last_close) < distance(close, last_close);
  const int kept = lasts ? last_shift : 0;
  const int flipped = kept + (shifted(close, kept) < last_close ? 1 : -1);
  return within_factor(shifted(close, flipped), last_close, kOrdinaryMoveFactor) ? flipped : kept;
}

RepairedBar repair_bar(const Bar& reported, double last_close, int last_shift, const Units& units) {
  const double reference = last_close > 0 ? last_close : first_reference(reported);
  const int shift = units.shift_of_close(reported.close, reference, last_shift);
  RepairedBar result{reported};
  Bar& bar = result.bar;
  bar.close = units.shifted(reported.close, shift);

  Span span{std::min(bar.close, reference), std::max(bar.close, reference)};
  bool others_unshifted = true;
  for (const auto& field : kFieldsBesideClose) {
    bar.*field.price = price_beside_close(reported.*field.price, shift, span, field.absurd_factor, units);
    if (field.price == &Bar::open && bar.open > 0)
      span = {std::min(span.least, bar.open), std::max(span.most, bar.open)};
    others_unshifted = others_unshifted && bar.*field.price == reported.*field.price;
  }
  result.shift = others_unshifted ? 0 : shift;
  if (shift != 0) {
    result.repairs.push_back({others_unshifted ? Problem::field_unit : Problem::bar_unit,
                              fmt::format("close {} is read as {}", reported.close, bar.close)});
  }

  const Bar judged = bar;
  replace_absurd(bar, reference);
  for (const auto& [name, price, absurd_factor] : kFieldsBesideClose) {
    if (judged.*price == 0) {
      result.repairs.push_back(
          {Problem::absurd_field, fmt::format("{} {} beside a close of {} becomes {}", name, reported.*price,
                                              bar.close, bar.*price)});
    } else if (bar.*price != units.shifted(reported.*price, result.shift)) {
      result.repairs.push_back(
          {Problem::field_unit, fmt::format("{} {} is read as {}", name, reported.*price, bar.*price)});
    }
  }
  widen_range(result);
  return result;
}

}  // namespace indaba::mend
