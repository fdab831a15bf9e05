#include "schema.hpp"

namespace indaba::config {

void add_account_keys(Schema& schema, Config& config) {
  auto& account = config.account;
  schema.add("account.capital", account.capital, {1, 1e13});
  schema.add("account.band_percent", account.band_percent, {0, 100});
  schema.add("account.max_volume_percent", account.max_volume_percent, {0, 100});
  schema.add("account.spread_bp", account.spread_bp, {0, 5000});
  schema.add("account.commission_bp", account.commission_bp, {0, 5000});
  schema.add("account.impact", account.impact, {0, 100});
  schema.add("account.borrow_annual_percent", account.borrow_annual_percent, {0, 1000});
  schema.add("account.transfer_tax_percent", account.transfer_tax_percent, {0, 50});
  schema.add("account.max_gross_percent", account.max_gross_percent, {0, 1000});
  schema.add("account.max_stock_percent", account.max_stock_percent, {0, 1000});
  schema.add("account.max_daily_loss_percent", account.max_daily_loss_percent, {0, 100});
  schema.add("account.max_stale_bars", account.max_stale_bars, {0, 1e6});
}

}  // namespace indaba::config
