#include "rule_keys.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formula/bounds.hpp"
#include "formula/rule_set.hpp"

namespace indaba::config {
namespace {

using formula::OwnRule;

constexpr std::pair<std::string_view, std::string OwnRule::*> kFormulaKeys[]{
    {"buy", &OwnRule::buy}, {"sell", &OwnRule::sell}, {"score", &OwnRule::score}};
constexpr std::pair<std::string_view, std::vector<int> OwnRule::*> kLookbackKeys[]{{"n", &OwnRule::n},
                                                                                   {"n2", &OwnRule::n2}};

OwnRule& rule_called(std::vector<OwnRule>& rules, const std::string& name) {
  if (name.empty() || name.size() > formula::kMaxNameLength || base::printable(name) != name) {
    throw InputError(fmt::format("needs a name of 1 to {} printable characters", formula::kMaxNameLength));
  }
  if (model::rule_named(name)) throw InputError(fmt::format("needs another name: {} is built in", name));
  const auto place = std::ranges::lower_bound(rules, name, {}, &OwnRule::name);
  if (place != rules.end() && place->name == name) return *place;
  if (rules.size() == formula::kMaxRules) {
    throw InputError(fmt::format("is over the limit of {} rules", formula::kMaxRules));
  }
  return *rules.insert(place, {.name = name});
}

}  // namespace

void set_rule_key(std::vector<OwnRule>& rules, std::string_view key, const Value& value) {
  const auto dot = key.rfind('.');
  if (dot == std::string_view::npos) {
    throw InputError(
        "must be a table of buy, sell, score, n and n2, such as [rules.NAME] with score = \"...\"");
  }
  const auto field = key.substr(dot + 1);
  OwnRule& rule = rule_called(rules, std::string{key.substr(0, dot)});
  std::vector<std::string> known;
  for (const auto& [name, text] : kFormulaKeys) {
    if (known.emplace_back(name) != field) continue;
    rule.*text = Schema::as_text(value);
    return;
  }
  for (const auto& [name, lookbacks] : kLookbackKeys) {
    if (known.emplace_back(name) != field) continue;
    rule.*lookbacks = Schema::as_wholes(value, {1, formula::kMaxWindow});
    return;
  }
  throw InputError(fmt::format("is an unknown key; did you mean {}?", base::nearest(field, known)));
}

bool rule_key_takes_text(std::string_view key) { return !key.ends_with(".n") && !key.ends_with(".n2"); }

void append_rule_values(const std::vector<OwnRule>& rules,
                        std::vector<std::pair<std::string, Value>>& values) {
  for (const OwnRule& rule : rules) {
    const auto key = [&rule](std::string_view field) {
      return fmt::format("{}{}.{}", kRulePrefix, rule.name, field);
    };
    for (const auto& [name, text] : kFormulaKeys) values.emplace_back(key(name), rule.*text);
    for (const auto& [name, lookbacks] : kLookbackKeys) {
      values.emplace_back(key(name),
                          std::vector<std::int64_t>((rule.*lookbacks).begin(), (rule.*lookbacks).end()));
    }
  }
}

std::size_t check_own_rules(const Config& config) {
  const auto& rules = config.model.own_rules;
  const auto& experts = config.model.experts;
  // Which signals there are is known only from the file's header, so its reader checks those names.
  auto signals = config.data.signals.empty() ? std::vector<std::string>{} : formula::outside_names(rules);
  return formula::RuleSet(rules, experts.short_lookbacks, experts.long_lookbacks, std::move(signals))
      .variants.size();
}

}  // namespace indaba::config
