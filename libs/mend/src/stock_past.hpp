#pragma once

#include <span>
#include <string>
#include <string_view>

namespace indaba::mend {

/// All that a stock's next price is judged by.
struct StockPast {
  double last_close = 0;  ///< The last that is trusted, adjusted for the actions since; 0 if there is none.
  int unit_shift = 0;     ///< That its last bar needed; see Units.
  double unconfirmed_split = 1;  ///< Applied since the last close, so that no price has shown it yet.
  double mistaken_split = 1;     ///< Applied at an open before the prices belied it; undone at the next.
  bool delisted = false;

  bool operator==(const StockPast&) const = default;
};

/// All but the last closes, which the events hold, as one line for each stock that is out of the ordinary.
std::string write_pasts(std::span<const StockPast> pasts);
/// Throws InputError if the text is damaged.
void read_pasts(std::string_view text, std::span<StockPast> pasts);

}  // namespace indaba::mend
