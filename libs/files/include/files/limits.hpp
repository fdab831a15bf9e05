#pragma once

#include <cstddef>

namespace indaba::files {

// Input past any of these is refused as soon as it is met.
inline constexpr std::size_t kMaxLineBytes = std::size_t{4} << 20;
inline constexpr std::size_t kMaxColumns = 100'000;
inline constexpr std::size_t kMaxStocks = 10'000;
inline constexpr std::size_t kMaxSymbolBytes = 64;
inline constexpr std::size_t kMaxFilesInFolder = 50'000;
inline constexpr std::size_t kMaxPipeBytes = std::size_t{1} << 30;
inline constexpr std::size_t kMaxSignals = 1'000;
inline constexpr std::size_t kMaxSignalValues = 100'000'000;
/// Of a workbook or a zip archive, and of all those in a folder, which are held in memory.
inline constexpr std::size_t kMaxUnpackedBytes = std::size_t{1} << 30;
/// Titles and headers must be within so many rows that are not blank.
inline constexpr std::size_t kMaxHeadRows = 100;
/// For a file that is not in time order, and so has to be sorted in memory.
inline constexpr std::size_t kMaxUnsortedRows = 50'000'000;

}  // namespace indaba::files
