#include "model/model.hpp"

#include "step_sequence.hpp"

namespace indaba::model {

Model::Model(const Settings& settings, InstructionSet set) : Model(settings, {&settings.policy, 1}, set) {}

Model::Model(const Settings& settings, std::span<const PolicySettings> policies, InstructionSet set)
    : sequence_(std::make_unique<StepSequence>(settings, policies, kernels_for(set))) {}

Model::Model(Model&&) noexcept = default;
Model& Model::operator=(Model&&) noexcept = default;
Model::~Model() = default;

std::span<const Step> Model::apply(const market::Event& event) {
  sequence_->apply(event);
  return steps();
}

std::span<const Step> Model::steps(std::size_t policy) const { return sequence_->strategy(policy).steps(); }

const std::vector<std::string>& Model::symbols() const { return sequence_->universe().symbols(); }

const std::vector<market::StockId>& Model::members() const { return sequence_->members(); }

std::vector<std::string> Model::member_symbols() const {
  std::vector<std::string> names;
  names.reserve(members().size());
  for (const auto stock : members()) names.push_back(symbols()[stock]);
  return names;
}

std::span<const MemberChange> Model::member_changes() const { return sequence_->member_changes(); }

std::vector<std::string> Model::notes() const { return sequence_->notes(); }
std::vector<std::string> Model::idle_rules() const { return sequence_->idle_rules(); }

const std::vector<Expert>& Model::experts() const {
  static const std::vector<Expert> kNone;
  return sequence_->pool() != nullptr ? sequence_->pool()->experts() : kNone;
}

std::vector<double> Model::expert_wealth() const {
  return sequence_->pool() != nullptr ? sequence_->pool()->wealth() : std::vector<double>{};
}

const std::vector<std::string>& Model::rules() const {
  static const std::vector<std::string> kNone;
  return sequence_->pool() != nullptr ? sequence_->pool()->population().rule_names : kNone;
}

std::span<const double> Model::opinions(Book book) {
  return sequence_->pool() != nullptr ? sequence_->pool()->run(book).opinions() : std::span<const double>{};
}

std::span<const double> Model::weights(Book book, std::size_t policy) const {
  return sequence_->strategy(policy).weights(book);
}

std::optional<Outlook> Model::outlook(Book book, std::size_t policy) const {
  return sequence_->strategy(policy).outlook(book);
}

void Model::retune(const PolicySettings& policy) { sequence_->strategy(0).retune(policy); }

void Model::choose_from(const UniverseSettings& universe) { sequence_->choose_from(universe); }

void Model::carry_on_from(const Model& predecessor) { sequence_->carry_on_from(*predecessor.sequence_); }

void Model::archive(base::Archive& state) { sequence_->archive(state); }

}  // namespace indaba::model
