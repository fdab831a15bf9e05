#pragma once

#include <optional>
#include <vector>

#include "config/data_settings.hpp"
#include "text/spelling.hpp"

namespace indaba::files {

/// What a vendor's names for its columns say of their contents.
struct Dialect {
  bool is_crsp = false;  ///< A negative price is a midpoint, and a split is the extra shares for one old.
  bool is_in_utc = false;
  config::Stamp stamp = config::Stamp::infer;
  std::optional<std::size_t> series;  ///< India's column that tells a company's shares from its bonds.
};

/// Gives vendors' and other languages' names for columns the names that the layouts know.
Dialect translate_header(std::vector<HeadRow>& head, Notes& notes);

/// Whether a cell of the column `series` stands for ordinary shares.
bool is_series_of_shares(std::string_view cell);

}  // namespace indaba::files
