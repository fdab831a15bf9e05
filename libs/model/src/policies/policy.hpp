#pragma once

#include <memory>
#include <optional>
#include <span>

#include "experts/experts.hpp"
#include "model/outlook.hpp"

namespace indaba::model {

/// Turns the experts' controls into one book's portfolio, and says what that costs. Weights are the members'
/// and then cash's. At each step it is called in this order:
///
///   observe, then change_members and replay if the members change, then decide.
class Policy {
 public:
  virtual ~Policy() = default;

  /// The step's bars, for the members of the step before.
  virtual void observe(const MemberBars& /*bars*/) {}
  /// `weights` are those held before the change.
  virtual void change_members(const MemberMove& move, std::span<const double> weights) = 0;
  /// A past day's bars for the new members, oldest first.
  virtual void replay(const MemberBars& /*bars*/) {}
  /// Replaces the weights held with the new ones. The experts have had the step's bars.
  virtual Cost decide(Experts& experts, std::span<double> weights) = 0;

  /// The cost of closing the intraday book.
  virtual Cost close_out(std::span<const double> weights) const = 0;
  /// At every close, before the daily step.
  virtual void end_day() {}
  /// A member's earlier prices are to be scaled by this.
  virtual void adjust(std::size_t /*member*/, double /*price_factor*/) {}

  /// A new policy of its kind that borrows whatever work does not depend on the settings, or null if none is
  /// worth it. This one must have had no step yet, and each call must go to this one first.
  virtual std::unique_ptr<Policy> follower(const PolicySettings& /*settings*/) const { return nullptr; }
  virtual void retune(const PolicySettings& /*settings*/) {}
  virtual std::optional<Outlook> outlook() const { return std::nullopt; }
  virtual void archive(base::Archive& state) = 0;
};

// Each starts with no members.
std::unique_ptr<Policy> make_paper_policy(Book book, const Kernels& kernels);
std::unique_ptr<Policy> make_cost_aware_policy(Book book, const PolicySettings& settings, std::size_t rules,
                                               const Kernels& kernels);

}  // namespace indaba::model
