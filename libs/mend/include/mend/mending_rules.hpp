#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace indaba::mend {

/// By stock, whether the files of each kind hold it. A list is empty if there is no file of its kind.
struct Coverage {
  std::vector<bool> in_bars;
  std::vector<bool> in_daily;
};

struct MendingRules {
  bool strict = false;                  ///< Throw InputError in place of making a repair.
  std::size_t kept_of_each_kind = 100;  ///< Findings past this are only counted.
  /// Given for files, which should be whole and agree: their holes get warnings, and bars and closes on
  /// different bases are an error. A feed must go on with what it has.
  std::optional<Coverage> files;
  /// Whether to mend flips between units. By default, only on a market whose currency has two.
  std::optional<bool> mends_units;
  int days_a_bar = 1;  ///< About 7 for weekly bars, and so on.
  /// For a stream that began under the first edition of these rules. That takes any move by a factor of 25 to
  /// 1,000 for a flip, and applies every action, whatever the prices show.
  bool first_edition = false;
};

}  // namespace indaba::mend
