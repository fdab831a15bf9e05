#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "market/observation.hpp"
#include "text/sheet.hpp"

namespace indaba::files {

/// The place of a symbol among sorted ones.
std::optional<market::StockId> stock_id(const std::vector<std::string>& symbols, const std::string& symbol);

// The rest each give a plain symbol.

/// From a name such as `NPN.JO.csv`, `ABGJ Historical Data.csv` or `intraday_5min_IBM.csv.gz`.
std::string symbol_in_file_name(const std::filesystem::path& path);

/// From `Ticker, NPN` or a cell that is a vendor's spelling of a symbol. Empty if there is neither.
std::string symbol_in_titles(std::span<const HeadRow> rows);

/// Fails the row if the cell cannot be a symbol.
std::string symbol_in_cell(const RowReader& row, std::size_t column);

}  // namespace indaba::files
