#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace indaba::mend {

/// Where an observation came from.
struct Origin {
  std::string_view file;  ///< Empty for a feed.
  std::uint64_t line = 0;
  bool has_volume = true;          ///< If the source gives none, a volume of 0 does not mark a filler.
  std::string_view missing_field;  ///< The name of one that was blank, and that the source filled in.
};

/// Where a corporate action came from.
struct ActionOrigin {
  std::string place;  ///< `file:line`. With it, a user's dividend that is not below the price is an error.
  bool by_vendor = false;  ///< Vendors' dividends are at times a hundred times too large.
};

}  // namespace indaba::mend
