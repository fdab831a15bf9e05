#include "text/number.hpp"

#include <charconv>
#include <cmath>
#include <string>

namespace indaba::files {
namespace {

constexpr std::size_t kLongestNumber = 400;

// In lower case. The single bytes are Windows-1252's.
constexpr auto kCurrencies = std::to_array<std::string_view>(
    {"zar", "zac", "usd", "eur", "gbp", "us$", "r", "$", "€", "£", "¥", "\x80", "\xa3", "\xa5"});
constexpr auto kCentSigns = std::to_array<std::string_view>({"c", "¢"});
constexpr auto kMinusSigns = std::to_array<std::string_view>({"-", "\u2212"});
constexpr auto kSpaceSigns = std::to_array<std::string_view>({" ", "\u00a0", "\u202f", "\u2009", "\xa0"});
constexpr auto kApostrophes = std::to_array<std::string_view>({"'", "\u2019"});

struct Scale {
  std::string_view suffix;
  int exponent;
};
constexpr auto kScales = std::to_array<Scale>({{"k", 3}, {"m", 6}, {"bn", 9}, {"b", 9}, {"%", -2}});

/// Takes a number apart from left to right, and writes it again as std::from_chars wants it.
class NumberSpelling {
 public:
  NumberSpelling(std::string_view lower, DecimalMark mark) : rest_(lower), mark_(mark) {}

  std::optional<double> value() {
    const bool negative = take_sign_and_currency();
    if (!take_whole_part()) return std::nullopt;
    if (take(mark_ == DecimalMark::point ? "." : ",")) {
      plain_ += '.';
      take_digits();
    }
    const auto exponent = take_exponent();
    take_any(kSpaceSigns);
    if (!take_any(kCurrencies)) take_any(kCentSigns);
    if (!exponent || !rest_.empty()) return std::nullopt;

    if (*exponent != 0) plain_ += 'e' + std::to_string(*exponent);
    double size = 0;
    const auto [end, error] = std::from_chars(plain_.data(), plain_.data() + plain_.size(), size);
    if (error != std::errc{} || *end != 0) return std::nullopt;
    return negative ? -size : size;
  }

 private:
  bool take(std::string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  bool take_any(std::span<const std::string_view> prefixes) {
    return std::ranges::any_of(prefixes, [this](std::string_view prefix) { return take(prefix); });
  }

  std::size_t take_digits() {
    const std::size_t count = std::ranges::find_if_not(rest_, is_digit) - rest_.begin();
    plain_ += rest_.substr(0, count);
    rest_.remove_prefix(count);
    return count;
  }

  /// Accountants put a negative number in brackets, or its minus last.
  bool take_sign_and_currency() {
    bool negative = rest_.ends_with('-') || (rest_.ends_with(')') && take("("));
    if (negative) rest_.remove_suffix(1);
    negative = negative || (!take("+") && take_any(kMinusSigns));
    if (!take_any(kCurrencies)) return negative;
    take_any(kSpaceSigns);
    return negative || take_any(kMinusSigns);
  }

  /// Only whole groups of three count as thousands, so that 1,5 is never fifteen.
  bool take_whole_part() {
    const std::size_t leading = take_digits();
    const bool may_group = leading >= 1 && leading <= 3 && plain_[0] != '0';
    for (;;) {
      const std::string_view before = rest_;
      const bool separated =
          take(mark_ == DecimalMark::point ? "," : ".") || take_any(kSpaceSigns) || take_any(kApostrophes);
      if (!separated || rest_.empty() || !is_digit(rest_.front())) {
        rest_ = before;
        return true;
      }
      if (!may_group || take_digits() != 3) return false;
    }
  }

  std::optional<int> take_exponent() {
    if (rest_.starts_with('e') && !rest_.starts_with("eur")) {
      rest_.remove_prefix(rest_.starts_with("e+") ? 2 : 1);
      int exponent = 0;
      const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), exponent);
      rest_.remove_prefix(end - rest_.data());
      return error == std::errc{} ? std::optional{exponent} : std::nullopt;
    }
    take_any(kSpaceSigns);
    const auto scale = std::ranges::find_if(kScales, [this](const Scale& s) { return take(s.suffix); });
    return scale == kScales.end() ? 0 : scale->exponent;
  }

  std::string_view rest_;
  DecimalMark mark_;
  std::string plain_;
};

}  // namespace

std::optional<double> parse_spelled_number(std::string_view text, DecimalMark mark) {
  if (text.empty() || text.size() > kLongestNumber) return std::nullopt;
  if (mark == DecimalMark::point) {
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error == std::errc{} && end == text.data() + text.size() && std::isfinite(value)) return value;
  }
  return NumberSpelling{lower_case(text), mark}.value();
}

}  // namespace indaba::files
