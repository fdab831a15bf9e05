#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "market/time.hpp"

namespace indaba::config {

enum class Stamp { infer, start, end };
enum class DateOrder { infer, dmy, mdy, ymd };
enum class Decimal { infer, point, comma };
/// When a signal with a date but no time becomes known: after that day's close, or in time for it.
enum class SignalsKnown { after_close, close };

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
};

/// The `riskfree` table.
struct RiskfreeSettings {
  std::filesystem::path file;
  double annual_percent = 0;
};

}  // namespace indaba::config
