#include "calendar_file.hpp"
#include "schema.hpp"

namespace indaba::config {
namespace {

constexpr Range kLookback{1, 5000};

void add_market_keys(Schema& schema, MarketSettings& market) {
  schema.add(
      "market.calendar", [&market] { return market.calendar; },
      [&schema, &market](const Value& value) {
        const std::string text = Schema::as_text(value);
        market.calendar = built_in_calendar(text) ? text : schema.resolve(text).string();
      });
  schema.add(
      "market.price_unit", [&market] { return market.price_unit.code; },
      [&market](const Value& value) { market.price_unit = price_unit_named(Schema::as_text(value)); });
  schema.add("market.bar_minutes", market.grid.bar_length, {1, 240});
  schema.add("market.skip_open_minutes", market.grid.skip_open, {0, 1440});
  schema.add("market.skip_close_minutes", market.grid.skip_close, {0, 1440});
}

void add_rules_key(Schema& schema, std::vector<model::Rule>& rules) {
  schema.add(
      "experts.rules",
      [&rules] {
        std::vector<std::string> names;
        names.reserve(rules.size());
        for (const auto rule : rules) names.emplace_back(model::info(rule).name);
        return names;
      },
      [&rules](const Value& value) {
        std::vector<std::string> known;
        known.reserve(model::kRules.size());
        for (const auto& entry : model::kRules) known.emplace_back(entry.name);
        rules.clear();
        for (const auto& name : Schema::as_texts(value)) {
          rules.push_back(model::kRules[Schema::index_in(known, name)].rule);
        }
      });
}

}  // namespace

void add_model_keys(Schema& schema, Config& config) {
  add_market_keys(schema, config.market);

  auto& universe = config.model.universe;
  schema.add("universe.size", universe.size, {1, 2000});
  schema.add("universe.liquidity_days", universe.liquidity_days, {1, 10'000});
  schema.add("universe.symbols", universe.symbols);

  auto& experts = config.model.experts;
  add_rules_key(schema, experts.rules);
  schema.add("experts.short", experts.short_lookbacks, kLookback);
  schema.add("experts.long", experts.long_lookbacks, kLookback);
  schema.add_choice("experts.loading", experts.loading, {"volatility", "inverse_volatility"});
  schema.add_choice("experts.volatility_of", experts.volatility_of, {"prices", "returns"});
  schema.add("experts.volatility_window", experts.volatility_window, kLookback);
  schema.add("experts.shrinkage", experts.shrinkage, {0, 1});
  schema.add("experts.acceleration_offset", experts.acceleration_offset, {-1e9, 1e9});
}

}  // namespace indaba::config
