#include "stock_past.hpp"

#include <sstream>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::mend {

std::string write_pasts(std::span<const StockPast> pasts) {
  std::string text;
  for (std::size_t stock = 0; stock < pasts.size(); ++stock) {
    const StockPast& past = pasts[stock];
    if (past == StockPast{past.last_close}) continue;
    text += fmt::format("{} {} {} {} {:d}\n", stock, past.unit_shift, past.unconfirmed_split,
                        past.mistaken_split, past.delisted);
  }
  return text;
}

void read_pasts(std::string_view text, std::span<StockPast> pasts) {
  std::istringstream words{std::string{text}};
  while (!(words >> std::ws).eof()) {
    std::size_t stock = 0;
    StockPast past;
    words >> stock >> past.unit_shift >> past.unconfirmed_split >> past.mistaken_split >> past.delisted;
    if (words.fail() || stock >= pasts.size() || past.unconfirmed_split <= 0 || past.mistaken_split <= 0)
      throw InputError("the journal's note of its repairs is damaged");
    past.last_close = pasts[stock].last_close;
    pasts[stock] = past;
  }
}

}  // namespace indaba::mend
