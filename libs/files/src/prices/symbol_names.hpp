#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "market/observation.hpp"
#include "text/spelling.hpp"

namespace indaba::files {

/// The place of a symbol among sorted ones.
std::optional<market::StockId> stock_id(const std::vector<std::string>& symbols, const std::string& symbol);

/// An unmarked symbol as a plain one. The first edition left the forms of Unicode apart.
std::string in_edition(const std::string& symbol, const config::DataSettings& settings);

/// A plain symbol from a name such as `NPN.JO.csv`, `ABGJ Historical Data.csv` or `BATS_SPY, 1D.csv`, or from
/// a sheet's.
std::string symbol_in_name(const InputFile& file, const config::DataSettings& settings);
/// The date in a name that has just one, with the offset from UTC if a time there has it.
std::optional<Moment> day_in_name(const InputFile& file);

// The rest each give an unmarked symbol.

/// From `Ticker, NPN` or a cell that is a vendor's spelling of a symbol. Empty if there is neither.
std::string symbol_in_titles(std::span<const HeadRow> rows);

/// Fails the row if the cell cannot be a symbol.
std::string symbol_in_cell(const RowReader& row, std::size_t column);

/// Whether the name is like daily.csv, and so cannot be that of a stock.
bool is_named_for_its_data(const std::filesystem::path& path);

}  // namespace indaba::files
