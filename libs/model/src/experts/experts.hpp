#pragma once

#include <span>
#include <vector>

#include "kernels.hpp"

namespace indaba::model {

/// The members' bars at one step of a run.
struct MemberBars {
  std::vector<market::Quote> quotes;
  std::vector<double> returns;         ///< From close to close.
  std::vector<double> excess_returns;  ///< Over cash's.
  bool first = true;                   ///< The run's first bar, whose returns are 0.
};

/// Every expert, on one run of bars for one set of members. A step is `read`, `grow_wealth` and `update`; a
/// policy then asks for `mix` or `opinions`.
class Experts {
 public:
  /// The population and the wealth must outlive it.
  Experts(const Population& population, std::vector<Block>& wealth, const Kernels& kernels);

  /// Takes the members' quotes from the stream's. One that is unpriced there stays at its `last_known` close.
  const MemberBars& read(std::span<const market::Quote> quotes, std::span<const market::Quote> last_known,
                         double cash_return);
  /// By the controls that were decided before those bars.
  void grow_wealth();
  /// Gives the experts those bars.
  void update(Purpose purpose);

  void restart();
  /// Restates a member's past, so that a split or a dividend makes neither a signal nor a profit.
  void adjust(std::size_t member, const market::Adjustment& adjustment);

  /// The paper's mixture of the experts' controls by their wealth: the members, then cash.
  void mix(std::span<double> weights);
  /// The mean control of each rule's experts: by member, and then by rule.
  std::span<const double> opinions();

  const MemberBars& bars() const { return bars_; }
  /// How many the run has had.
  int bar_count() const { return run_.bar; }

  void archive(base::Archive& state);

 private:
  bool is_idle() const { return population_->stocks() == 0; }

  const Population* population_;
  std::vector<Block>* wealth_;
  const Kernels* kernels_;

  RunState run_;
  std::vector<double> closes_;

  // The step in hand.
  MemberBars bars_;
  std::vector<BarLanes> lanes_;
  std::vector<double> opinions_;
  bool opinions_are_current_ = false;
  Workspace work_;
};

}  // namespace indaba::model
