#pragma once

#include "config/data_settings.hpp"
#include "mend/mending_policy.hpp"

namespace indaba::files {

/// What the settings say of mending any stream, from files or a feed. It is not strict.
inline mend::Policy mending_policy(const config::DataSettings& settings) {
  mend::Policy policy{.first_edition = settings.is_first_edition()};
  if (settings.unit_flips != config::UnitFlips::by_market)
    policy.mends_units = settings.unit_flips == config::UnitFlips::mend;
  return policy;
}

}  // namespace indaba::files
