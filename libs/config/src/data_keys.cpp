#include "column_keys.hpp"
#include "schema.hpp"

namespace indaba::config {

void add_data_keys(Schema& schema, Config& config) {
  auto& data = config.data;
  schema.add("data.bars", data.bars);
  schema.add("data.daily", data.daily);
  schema.add("data.actions", data.actions);
  schema.add_choice("data.stamp", data.stamp, {"infer", "start", "end"});
  schema.add("data.timezone", data.timezone);
  schema.add_choice("data.date_order", data.date_order, {"infer", "dmy", "mdy", "ymd"});
  schema.add_choice("data.decimal", data.decimal, {"infer", "point", "comma"});
  schema.add("data.from", data.from);
  schema.add("data.to", data.to);
  schema.add("data.strict", data.strict);
  add_columns_key(schema, data.columns);
  schema.add_choice("data.prices", data.prices, {"infer", "raw", "split_adjusted", "adjusted"});
  schema.add_choice("data.unit_flips", data.unit_flips, {"by_market", "mend", "leave"});
  schema.add("data.edition", data.edition, {1, kLatestDataEdition});
  schema.add("data.signals", data.signals);
  schema.add_choice("data.signals_known", data.signals_known, {"after_close", "close"});

  schema.add("riskfree.file", config.riskfree.file);
  schema.add("riskfree.annual_percent", config.riskfree.annual_percent, {-50, 100});
}

}  // namespace indaba::config
