#pragma once

namespace indaba::config {

/// The `account` table.
struct AccountSettings {
  double capital = 100'000'000;
};

}  // namespace indaba::config
