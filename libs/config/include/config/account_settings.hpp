#pragma once

#include "paper/settings.hpp"

namespace indaba::config {

struct Config;

/// The `account` table.
using AccountSettings = paper::Settings;

/// The table, with the market's transfer tax where it names none. Build the account from this.
paper::Settings account_settings(const Config& config);

}  // namespace indaba::config
