#include "market/price_unit.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

namespace indaba::market {
namespace {

struct MinorUnit {
  std::string_view currency;
  int per_currency;
  std::array<std::string_view, 3> spellings;  ///< The first is shown. Case matters: GBP is pounds.
};

constexpr std::array<MinorUnit, 4> kMinorUnits{{{"ZAR", 100, {"ZAc", "ZAC", "ZAX"}},
                                                {"GBP", 100, {"GBp", "GBX", "GBx"}},
                                                {"ILS", 100, {"ILA", "ILa", "ILs"}},
                                                {"KWD", 1000, {"KWF", "KWf", "KWd"}}}};

PriceUnit unit_of(const MinorUnit& minor) {
  return {std::string{minor.spellings.front()}, std::string{minor.currency}, minor.per_currency};
}

}  // namespace

std::optional<PriceUnit> PriceUnit::parse(std::string_view text) {
  for (const MinorUnit& minor : kMinorUnits) {
    if (std::ranges::find(minor.spellings, text) != minor.spellings.end()) return unit_of(minor);
  }
  const auto is_capital = [](char letter) { return letter >= 'A' && letter <= 'Z'; };
  if (text.size() != 3 || !std::ranges::all_of(text, is_capital)) return std::nullopt;
  return PriceUnit{std::string{text}, std::string{text}, 1};
}

PriceUnit PriceUnit::minor() const {
  const auto* found = std::ranges::find(kMinorUnits, currency, &MinorUnit::currency);
  return found == kMinorUnits.end() ? *this : unit_of(*found);
}

std::optional<double> PriceUnit::factor_to(const PriceUnit& other) const {
  if (currency.empty() || currency != other.currency) return std::nullopt;
  return static_cast<double>(other.per_currency) / per_currency;
}

std::string grouped(double amount) {
  std::string digits = fmt::format("{:.0f}", std::abs(amount));
  for (auto at = std::ssize(digits) - 3; at > 0; at -= 3) digits.insert(at, ",");
  return (amount < -0.5 ? "-" : "") + digits;
}

std::string money(double amount, const PriceUnit& unit) {
  return fmt::format("{} {}", grouped(amount), unit.code.empty() ? "price units" : unit.code);
}

}  // namespace indaba::market
