#pragma once

// What to tell the owner of a file that is not read, so that they can get it in.

#include <string_view>

namespace indaba::files {

inline constexpr std::string_view kIsOtherWorkbook =
    "is an .xls, .xlsb or .ods workbook, or one with a password; save it as .xlsx or CSV";
inline constexpr std::string_view kIsParquet =
    "is a Parquet file; in Python, give pandas.read_parquet(FILE) to indaba.backtest, or save it with "
    "pandas.read_parquet(FILE).to_csv(\"prices.csv\")";
inline constexpr std::string_view kIsJson =
    "is JSON; in Python, give pandas.read_json(FILE) to indaba.backtest, or save it with "
    "pandas.read_json(FILE).to_csv(\"prices.csv\")";

}  // namespace indaba::files
