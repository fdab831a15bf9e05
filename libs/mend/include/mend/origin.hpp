#pragma once

#include <cstdint>
#include <string_view>

namespace indaba::mend {

/// Where an observation came from.
struct Origin {
  std::string_view file;  ///< Empty for a feed.
  std::uint64_t line = 0;
  bool has_volume = true;          ///< If the source gives none, a volume of 0 does not mark a filler.
  std::string_view missing_field;  ///< The name of one that was blank, and that the source filled in.
};

}  // namespace indaba::mend
