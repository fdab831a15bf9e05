#include "sorted_ranks.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

namespace indaba::formula {
namespace {

constexpr int kDigitBits = 8;
constexpr int kDigits = 3;
constexpr int kPlaceBits = 32;

/// A whole number that orders as the value does.
std::uint64_t order_of(double value) {
  const auto bits = std::bit_cast<std::int64_t>(value);
  return static_cast<std::uint64_t>(bits ^ (bits >> 63 | std::numeric_limits<std::int64_t>::min()));
}

std::uint8_t digit_of(std::uint64_t entry, int digit) {
  return static_cast<std::uint8_t>(entry >> (kPlaceBits + digit * kDigitBits));
}

std::uint32_t place_in(std::uint64_t entry) { return static_cast<std::uint32_t>(entry); }

bool is_below(double low, double high) { return high - low > kTie * std::max(std::abs(low), std::abs(high)); }

}  // namespace

SortedRanks::SortedRanks(std::size_t most) : entries_(most), spare_(most), sorted_(most) {}

void SortedRanks::rank(std::span<const double> values, double* ranks) {
  std::fill_n(ranks, values.size(), std::numeric_limits<double>::quiet_NaN());
  const std::size_t count = sort(values);
  // Ties do not chain, so each value has its own run of equals: from `below` up to `above`.
  std::size_t below = 0;
  std::size_t above = 0;
  for (std::size_t i = 0; i < count; ++i) {
    while (is_below(sorted_[below], sorted_[i])) ++below;
    while (above < count && !is_below(sorted_[i], sorted_[above])) ++above;
    ranks[place_in(entries_[i])] = static_cast<double>(below + above + 1) * 0.5 / static_cast<double>(count);
  }
}

/// A radix sort on the leading bits in which the values differ. It has no branches to mispredict, and leaves
/// few neighbours to be compared. Returns how many values are defined.
std::size_t SortedRanks::sort(std::span<const double> values) {
  std::size_t count = 0;
  std::uint64_t least = std::numeric_limits<std::uint64_t>::max();
  std::uint64_t most = 0;
  for (std::size_t place = 0; place < values.size(); ++place) {
    if (std::isnan(values[place])) continue;
    const std::uint64_t order = order_of(values[place]);
    least = std::min(least, order);
    most = std::max(most, order);
    entries_[count] = order;
    spare_[count++] = place;
  }
  const int shift = std::max(0, 64 - std::countl_zero(most - least) - kDigits * kDigitBits);
  std::uint32_t starts[kDigits][1 << kDigitBits]{};
  for (std::size_t i = 0; i < count; ++i) {
    const std::uint64_t entry = (entries_[i] - least) >> shift << kPlaceBits | spare_[i];
    entries_[i] = entry;
#pragma GCC unroll 3
    for (int digit = 0; digit < kDigits; ++digit) ++starts[digit][digit_of(entry, digit)];
  }
  for (int digit = 0; digit < kDigits; ++digit) {
    std::uint32_t total = 0;
    for (auto& start : starts[digit]) total += std::exchange(start, total);
    for (const auto entry : std::span{entries_}.first(count))
      spare_[starts[digit][digit_of(entry, digit)]++] = entry;
    entries_.swap(spare_);
  }

  const auto value_of = [values](std::uint64_t entry) { return values[place_in(entry)]; };
  for (std::size_t first = 0, last = 0; first < count; first = last) {
    while (last < count && entries_[last] >> kPlaceBits == entries_[first] >> kPlaceBits) ++last;
    const auto run = std::span{entries_}.subspan(first, last - first);
    if (run.size() > 1 && !std::ranges::is_sorted(run, {}, value_of)) std::ranges::sort(run, {}, value_of);
  }
  for (std::size_t i = 0; i < count; ++i) sorted_[i] = value_of(entries_[i]);
  return count;
}

}  // namespace indaba::formula
