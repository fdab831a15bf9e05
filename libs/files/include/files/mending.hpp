#pragma once

#include "config/data_settings.hpp"
#include "mend/mending_rules.hpp"

namespace indaba::files {

/// What the settings say of mending any stream, from files or a feed. It is not strict.
inline mend::MendingRules mending_rules(const config::DataSettings& settings) {
  mend::MendingRules rules{.first_edition = settings.is_first_edition()};
  if (settings.unit_flips != config::UnitFlips::by_market)
    rules.mends_units = settings.unit_flips == config::UnitFlips::mend;
  return rules;
}

}  // namespace indaba::files
