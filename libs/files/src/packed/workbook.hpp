#pragma once

#include <string>
#include <vector>

#include "packed/zip_archive.hpp"

namespace indaba::files {

struct Worksheet {
  std::string name;
  bool is_hidden = false;
  std::string text;  ///< Tab-separated, with row n on line n. Empty if the sheet has no cells.
};

/// Whether the archive is an .xlsx or .xlsm workbook.
bool is_workbook(const ZipArchive& archive);

/// In the order of their tabs. A formula gives the value that was saved with it.
std::vector<Worksheet> read_workbook(const ZipArchive& archive);

}  // namespace indaba::files
