#include <set>

#include <fmt/core.h>

#include "base/error.hpp"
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
        market.is_calendar_given = true;
      });
  schema.add(
      "market.price_unit", [&market] { return market.price_unit.code; },
      [&market](const Value& value) { market.price_unit = price_unit_named(Schema::as_text(value)); });
  schema.add("market.bar_minutes", market.grid.bar_length, {1, 240});
  schema.add_choice("market.bar_origin", market.grid.origin, {"open", "clock"});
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

/// As `NPN 2009-01-05..2012-06-29`, with nothing for an open end.
std::string text_of(const market::Membership& membership) {
  const auto date = [](const auto& end) { return end ? market::format_date(*end) : ""; };
  return fmt::format("{} {}..{}", membership.symbol, date(membership.from), date(membership.to));
}

market::Membership membership_in(const std::string& text) {
  const auto space = text.rfind(' ');
  const auto dots = text.find("..", space);
  if (dots != std::string::npos) {
    market::Membership membership{text.substr(0, space),
                                  market::parse_date(text.substr(space + 1, dots - space - 1)),
                                  market::parse_date(text.substr(dots + 2))};
    if (text_of(membership) == text) return membership;
  }
  throw InputError(fmt::format("has \"{}\", which is not like \"NPN 2009-01-05..2012-06-29\"", text));
}

/// The file's rows are a key too, so that a stored run needs nothing outside its folder.
void add_members_keys(Schema& schema, Config& config) {
  auto& memberships = config.model.universe.memberships;
  schema.add(
      "universe.members", [&config] { return config.members_file.string(); },
      [&](const Value& value) {
        config.members_file = schema.resolve(Schema::as_text(value));
        memberships.reset();
      });
  schema.add(
      "universe.member_dates",
      [&memberships]() -> Value {
        if (!memberships) return {};
        std::set<std::string> texts;
        for (const auto& membership : *memberships) texts.insert(text_of(membership));
        return std::vector(texts.begin(), texts.end());
      },
      [&memberships](const Value& value) {
        memberships.emplace();
        for (const auto& text : Schema::as_texts(value)) memberships->push_back(membership_in(text));
      });
}

void add_universe_keys(Schema& schema, Config& config) {
  auto& universe = config.model.universe;
  schema.add("universe.size", universe.size, {1, 2000});
  schema.add("universe.liquidity_days", universe.liquidity_days, {1, 10'000});
  schema.add("universe.symbols", universe.symbols);
  schema.add(
      "universe.stale_days",
      [&] { return !config.is_stale_days_given ? Value{} : Value{std::int64_t{universe.stale_days}}; },
      [&](const Value& value) {
        universe.stale_days = Schema::as_whole(value, {0, 10'000});
        config.is_stale_days_given = true;
      });
  schema.add("universe.rerank_days", universe.rerank_days, {0, 10'000});
  schema.add_choice("universe.rank_by", universe.rank_by, {"volume", "value"});
  add_members_keys(schema, config);
  schema.add("universe.history_days", universe.history_days, {1, 20'000});
}

void add_policy_keys(Schema& schema, model::PolicySettings& policy) {
  schema.add_choice("policy.kind", policy.kind, {"paper", "cost_aware"});
  schema.add("policy.cost_bp", policy.cost_bp, {0, 10'000});
  schema.add("policy.horizon", policy.horizon, {1, 1e5});
  schema.add("policy.prior", policy.prior, {1e-6, 1e15});
  schema.add("policy.memory_days", policy.memory_days, {1e-6, 1e15});
  schema.add("policy.risk_aversion", policy.risk_aversion, {1e-6, 1e15});
}

}  // namespace

void add_model_keys(Schema& schema, Config& config) {
  add_market_keys(schema, config.market);

  add_universe_keys(schema, config);
  add_policy_keys(schema, config.model.policy);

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
