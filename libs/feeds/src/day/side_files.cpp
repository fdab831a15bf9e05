#include "day/side_files.hpp"

#include <algorithm>

#include "files/actions_file.hpp"
#include "files/cash_file.hpp"

namespace indaba::feeds {

SideFiles SideFiles::read(const config::Config& config, const std::vector<std::string>& symbols,
                          market::Date date) {
  std::vector<std::string> sorted = symbols;
  std::ranges::sort(sorted);
  files::Actions declared = files::read_actions(config.data, sorted);
  for (auto& action : declared.list)
    action.stock =
        static_cast<market::StockId>(std::ranges::find(symbols, sorted[action.stock]) - symbols.begin());
  files::CashSource source = files::read_cash_source(config);
  if (const auto stale = source.stale_by(date)) declared.warnings.push_back(*stale);
  return {std::move(source.rate), std::move(declared.list), std::move(declared.renames),
          std::move(declared.warnings)};
}

}  // namespace indaba::feeds
