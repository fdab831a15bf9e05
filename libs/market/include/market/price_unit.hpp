#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace indaba::market {

/// What prices and sums of money are counted in: a currency, or a fraction of one such as the JSE's cents.
struct PriceUnit {
  std::string code;      ///< As it is shown: `ZAc`, `USD`. Empty if the unit is not known.
  std::string currency;  ///< ISO 4217: `ZAR`.
  int per_currency = 1;  ///< So many make one of the currency.

  /// Reads a currency's three letters, or a minor unit in any vendor's spelling, such as ZAc, ZAC, GBp or
  /// GBX.
  static std::optional<PriceUnit> parse(std::string_view text);

  bool is_minor() const { return per_currency > 1; }
  PriceUnit major() const { return {currency, currency, 1}; }
  /// Itself, for a currency in whose fractions no exchange quotes.
  PriceUnit minor() const;
  /// What turns an amount in this unit into one in `other`. Empty if their currencies differ.
  std::optional<double> factor_to(const PriceUnit& other) const;

  bool operator==(const PriceUnit&) const = default;
};

/// Whole, with a comma between thousands.
std::string grouped(double amount);
/// As `1,250,000 ZAc`, or `1,250,000 price units` if the unit is not known.
std::string money(double amount, const PriceUnit& unit);

}  // namespace indaba::market
