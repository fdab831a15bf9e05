#pragma once

#include "config/config.hpp"
#include "files/renames.hpp"
#include "market/cash_rate.hpp"
#include "market/observation.hpp"

namespace indaba::feeds {

/// What data.actions and the risk-free series say. A live feed reads them again as each day opens.
struct SideFiles {
  market::CashRate cash;
  std::vector<market::CorporateAction> actions;
  files::Renames renames;
  std::vector<std::string> warnings;

  /// For `symbols`, in any order, and a stream that has reached `date`. Throws InputError.
  static SideFiles read(const config::Config& config, const std::vector<std::string>& symbols,
                        market::Date date);
};

}  // namespace indaba::feeds
