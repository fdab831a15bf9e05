#pragma once

// A workbook holds dates and percentages as plain numbers. Only a cell's format tells them apart.

#include <cstdint>
#include <string>
#include <string_view>

namespace indaba::files {

enum class CellFormat : std::uint8_t { number, percent, date, date_and_time };

/// Of the formats that every workbook knows by number.
CellFormat built_in_format(int id);
/// Of a code such as `yyyy-mm-dd` or `#,##0.00 "d"`.
CellFormat format_of_code(std::string_view code);

/// A stored number as text that the readers cannot mistake. `from_1904` is how old Macs count days.
std::string cell_text(std::string_view stored, CellFormat format, bool from_1904);

}  // namespace indaba::files
