#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "watch.hpp"

namespace indaba::python {

/// A frame's column: numbers, or else places among `texts`. NaN and -1 are blanks.
struct FrameColumn {
  std::span<const double> numbers;
  std::span<const std::int64_t> codes;
  std::vector<std::string> texts;  ///< Quoted already, where they need it.

  std::size_t size() const { return numbers.size() + codes.size(); }
};

/// The columns, which are equally long, as a CSV file from which every number reads back exactly.
std::string csv_text(const std::string& header, std::span<const FrameColumn> columns, Watch& watch);

}  // namespace indaba::python
