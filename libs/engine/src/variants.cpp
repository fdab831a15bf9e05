#include "engine/variants.hpp"

#include <algorithm>

#include "base/assert.hpp"
#include "wiring.hpp"

namespace indaba::engine {
namespace {

model::Model shared_model(const std::vector<Settings>& variants, std::vector<std::size_t>& policy_of) {
  std::vector<model::PolicySettings> policies;
  for (const auto& variant : variants) {
    INDABA_ASSERT(share_experts(variant, variants.front()));
    auto policy = variant.model_with_costs().policy;
    if (policy.kind == model::PolicyKind::paper) policy = {};  // It reads no other setting.
    policy_of.push_back(std::ranges::find(policies, policy) - policies.begin());
    if (policy_of.back() == policies.size()) policies.push_back(policy);
  }
  return {variants.at(0).model, policies, variants.front().instruction_set};
}

}  // namespace

bool share_experts(const Settings& one, const Settings& other) {
  model::Settings model = one.model;
  model.policy = other.model.policy;
  return model == other.model;
}

Variants::Variants(std::vector<Settings> settings)
    : settings_(std::move(settings)), model_(shared_model(settings_, policy_of_)) {
  accounts_.reserve(settings_.size());
  for (const auto& variant : settings_) accounts_.emplace_back(variant.account);
}

void Variants::apply(const market::Event& event) {
  if (const auto* start = std::get_if<market::StreamStart>(&event))
    require_memory(settings_.front(), start->symbols.size(), start->intraday);
  model_.apply(event);
  for (std::size_t variant = 0; variant < accounts_.size(); ++variant) {
    accounts_[variant].apply(event);
    pass_decisions(model_, policy_of_[variant], accounts_[variant]);
  }
}

}  // namespace indaba::engine
