#include "formula/rule_set.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "base/error.hpp"
#include "formula/bounds.hpp"

namespace indaba::formula {
namespace {

/// One of a rule's formulas, and where a variant keeps its node.
struct Part {
  Formula formula;
  std::optional<NodeId> Variant::* node;
};

std::vector<Part> parts_of(const OwnRule& rule) {
  std::vector<Part> parts;
  const auto take = [&](const std::string& text, const char* key, std::optional<NodeId> Variant::* node) {
    if (!text.empty()) parts.push_back({{text, fmt::format("rules.{}.{}", rule.name, key)}, node});
  };
  take(rule.buy, "buy", &Variant::buy);
  take(rule.sell, "sell", &Variant::sell);
  take(rule.score, "score", &Variant::score);
  if (parts.empty()) {
    throw InputError(
        fmt::format("rules.{} has no formula: give it buy, sell or both, or a score", rule.name));
  }
  if (!rule.score.empty() && parts.size() > 1) {
    throw InputError(
        fmt::format("rules.{} has a score and also buy or sell; make two rules of it", rule.name));
  }
  return parts;
}

/// In ascending order; just 0 if no formula uses the name.
std::vector<int> values_of(std::string_view name, const std::vector<Part>& parts, std::span<const int> own,
                           std::span<const int> defaults) {
  if (std::ranges::none_of(parts, [name](const Part& part) { return part.formula.uses(name); })) return {0};
  const auto chosen = own.empty() ? defaults : own;
  std::vector<int> values(chosen.begin(), chosen.end());
  std::ranges::sort(values);
  return values;
}

void check_count(std::span<const OwnRule> rules) {
  if (rules.size() <= kMaxRules) return;
  throw InputError(fmt::format("there are {} rules of your own; the limit is {}", rules.size(), kMaxRules));
}

/// Every variant of the rules, as yet without nodes. Rules that are too large are refused before any is
/// built.
std::vector<Variant> list_variants(std::span<const OwnRule> rules, std::span<const int> default_n,
                                   std::span<const int> default_n2, std::vector<std::vector<Part>>& parts) {
  std::vector<Variant> variants;
  std::size_t terms = 0;
  for (std::size_t index = 0; index < rules.size(); ++index) {
    const OwnRule& rule = rules[index];
    const auto& own = parts.emplace_back(parts_of(rule));
    const auto longs = values_of("n2", own, rule.n2, default_n2);
    for (const int n : values_of("n", own, rule.n, default_n)) {
      for (const int n2 : longs) {
        if (n2 != 0 && n2 <= n) continue;
        variants.push_back({.rule = index, .lookbacks = {n, n2}});
        for (const Part& part : own) terms += part.formula.terms().size();
        if (terms <= kMaxTerms) continue;
        throw InputError(fmt::format(
            "rules.{} takes the formulas over the limit of {} terms, counted once for each n and n2",
            rule.name, kMaxTerms));
      }
    }
    if (variants.empty() || variants.back().rule != index) {
      throw InputError(fmt::format(
          "rules.{0} makes no expert: it needs a value in rules.{0}.n or experts.short, and for n2 a larger "
          "one in rules.{0}.n2 or experts.long",
          rule.name));
    }
  }
  return variants;
}

}  // namespace

RuleSet::RuleSet(std::span<const OwnRule> rules, std::span<const int> default_n,
                 std::span<const int> default_n2, std::vector<std::string> signals)
    : graph(std::move(signals)) {
  check_count(rules);
  std::vector<std::vector<Part>> parts;
  variants = list_variants(rules, default_n, default_n2, parts);
  for (Variant& variant : variants) {
    variant.first_bar = Graph::kNever;
    for (const Part& part : parts[variant.rule]) {
      const NodeId node = graph.add(part.formula, variant.lookbacks);
      variant.*part.node = node;
      variant.first_bar = std::min(variant.first_bar, graph.first_bar(node));
      variant.full_bar = std::max(variant.full_bar, graph.first_bar(node));
    }
  }
}

std::vector<std::string> outside_names(std::span<const OwnRule> rules) {
  check_count(rules);
  std::set<std::string> names;
  for (const OwnRule& rule : rules) {
    for (const Part& part : parts_of(rule)) {
      for (auto& name : part.formula.outside_names()) names.insert(std::move(name));
    }
  }
  return {names.begin(), names.end()};
}

}  // namespace indaba::formula
