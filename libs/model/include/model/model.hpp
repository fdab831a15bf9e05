#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/archive.hpp"
#include "market/events.hpp"
#include "model/member_change.hpp"
#include "model/outlook.hpp"
#include "model/settings.hpp"
#include "model/step.hpp"

namespace indaba::model {

struct Expert {
  std::string rule;
  std::string cluster;
  int n1 = 0;
  int n2 = 0;  ///< 0 if the rule takes one look-back.

  bool operator==(const Expert&) const = default;
};

class StepSequence;

/// The universe, the experts and the policy, as a function of the event stream. To run a strategy with its
/// account, use engine::Engine. An event that leaves the members as they are allocates nothing.
///
/// Every span that it returns is valid until the next event.
class Model {
 public:
  explicit Model(const Settings& settings, InstructionSet set = available_instruction_sets().front());
  /// Runs each of `policies`, in place of the settings' own, on the same experts. Each gets the very bytes
  /// that it would get alone.
  Model(const Settings& settings, std::span<const PolicySettings> policies, InstructionSet set);
  Model(Model&&) noexcept;
  Model& operator=(Model&&) noexcept;
  ~Model();

  /// Returns the event's steps: a `bar` for a slice in the window, `flatten` and `daily` for a close, none
  /// before trading begins. Throws InputError if the stream cannot be traded, as when it ends too soon.
  std::span<const Step> apply(const market::Event& event);
  std::span<const Step> steps(std::size_t policy = 0) const;

  /// The stream's, by StockId, as they are now called.
  const std::vector<std::string>& symbols() const;
  /// The stocks now traded, ascending. Weights, opinions and forecasts follow this order.
  const std::vector<market::StockId>& members() const;
  std::vector<std::string> member_symbols() const;
  /// Those of the latest event.
  std::span<const MemberChange> member_changes() const;
  /// What would otherwise puzzle a user, once trading has begun.
  std::vector<std::string> notes() const;
  /// One line for each of the user's rules that has so far never been defined, or never traded, in a book.
  std::vector<std::string> idle_rules() const;

  /// Those of every cluster that has had a member. Empty until stocks are chosen.
  const std::vector<Expert>& experts() const;
  /// In the order of experts(). With intraday data it restarts from 1 at each open.
  std::vector<double> expert_wealth() const;

  /// The rules in use. Empty until stocks are chosen.
  const std::vector<std::string>& rules() const;
  /// The mean control of each rule's experts, at the book's last step: by member, and then by rule.
  std::span<const double> opinions(Book book);

  /// The portfolio now held: the members, then cash. Empty until stocks are chosen.
  std::span<const double> weights(Book book, std::size_t policy = 0) const;
  /// Empty under the paper's policy.
  std::optional<Outlook> outlook(Book book, std::size_t policy = 0) const;

  /// Takes a new cost and risk aversion, which bear on nothing that has been learned.
  void retune(const PolicySettings& policy);
  /// Takes new lists of symbols. Call it just before an open, where the members then change.
  void choose_from(const UniverseSettings& universe);
  /// Takes over the wealth and the daily book of a model that has seen the same events. Call it just before
  /// an open.
  void carry_on_from(const Model& predecessor);

  /// Saves the state, or restores it into a new model with the same settings, on any instruction set.
  void archive(base::Archive& state);

 private:
  std::unique_ptr<StepSequence> sequence_;
};

}  // namespace indaba::model
