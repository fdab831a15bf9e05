#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "store/result_table.hpp"

namespace indaba::store {

/// The columns of controls.csv: every stock that was ever a member, in name order. That is known only at the
/// end, so rows are written for the members of their time, and spread out afterwards if need be.
class ControlsColumns {
 public:
  /// From the row with this index on.
  void set_members(std::uint64_t first_row, const std::vector<std::string>& symbols);
  void rename(const std::string& from, const std::string& to);

  /// In name order.
  std::vector<std::string> ever_members() const;
  /// The heading for the first members.
  std::string first_heading() const;
  /// Rewrites the closed file, unless its columns are right already.
  void spread_out(const std::filesystem::path& file) const;
  /// The same in memory: the stocks' columns and then cash's, from so many rows of weights laid end to end.
  ResultTable spread_out(std::span<const double> weights, std::size_t rows) const;

 private:
  struct Stretch {
    std::uint64_t first_row = 0;
    std::vector<std::uint32_t> members;  // Places in `symbols_`.
  };

  std::vector<std::string> symbols_;  // In the order in which they joined.
  std::vector<std::string> first_symbols_;
  std::vector<Stretch> stretches_;
};

}  // namespace indaba::store
