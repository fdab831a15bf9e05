#pragma once

#include <algorithm>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "market/time.hpp"

namespace indaba::config {

enum class Stamp { infer, start, end };
enum class DateOrder { infer, dmy, mdy, ymd };
enum class Decimal { infer, point, comma };
/// What a file's prices are adjusted for: nothing, splits, or splits and dividends.
enum class Prices { infer, raw, split_adjusted, adjusted };
enum class UnitFlips { by_market, mend, leave };
/// When a signal with a date but no time becomes known: after that day's close, or in time for it.
enum class SignalsKnown { after_close, close };

/// One entry of data.columns.
struct GivenColumn {
  std::string meaning;  ///< A field such as `close`, or `ignore`, or the stock whose closes it holds.
  std::string name;     ///< As the header has it, or its number from 1.

  bool is_stock() const {
    return std::ranges::none_of(meaning, [](char letter) { return letter >= 'a' && letter <= 'z'; });
  }
};

/// Of the rules by which files are read and prices mended. A live run keeps the one that it began with.
inline constexpr int kLatestDataEdition = 2;

/// The `data` table. An empty path is not given.
struct DataSettings {
  std::filesystem::path bars;
  std::filesystem::path daily;
  std::filesystem::path actions;  ///< Splits and dividends.
  Stamp stamp = Stamp::infer;
  std::string timezone;  ///< Of stamps that carry no offset; inferred if empty.
  DateOrder date_order = DateOrder::infer;
  Decimal decimal = Decimal::infer;
  std::optional<market::Date> from;
  std::optional<market::Date> to;
  bool strict = false;            ///< Every repair is an error.
  std::filesystem::path signals;  ///< Values from outside, for formulas.
  SignalsKnown signals_known = SignalsKnown::after_close;
  std::vector<GivenColumn> columns;
  Prices prices = Prices::infer;
  UnitFlips unit_flips = UnitFlips::by_market;
  std::optional<int> edition;  ///< The journal's if it is not given, or else the latest.
  /// No key sets this. It holds text that is read in place of the file at a path, such as a data frame's.
  std::map<std::filesystem::path, std::shared_ptr<const std::string>> in_memory;

  bool is_first_edition() const { return edition == 1; }
};

/// The `riskfree` table.
struct RiskfreeSettings {
  std::filesystem::path file;
  double annual_percent = 0;
};

}  // namespace indaba::config
