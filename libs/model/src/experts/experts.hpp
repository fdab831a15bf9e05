#pragma once

#include <optional>
#include <span>
#include <vector>

#include "formula/evaluator.hpp"
#include "kernels.hpp"

namespace indaba::model {

/// The members' bars at one step of a run.
struct MemberBars {
  std::vector<market::StockBar> stock_bars;
  std::vector<double> returns;         ///< From close to close.
  std::vector<double> excess_returns;  ///< Over cash's.
  bool first = true;                   ///< The run's first bar, whose returns are 0.
};

/// Every expert, on one run of bars for one set of members. A step is `read`, `grow_wealth` and `update`; a
/// policy then asks for `mix` or `opinions`.
class Experts {
 public:
  /// The population and the wealth must outlive it. After a split or a dividend, formulas start afresh on the
  /// run's last `history_bars` bars.
  Experts(const Population& population, std::vector<Block>& wealth, int history_bars, const Kernels& kernels);

  /// Takes the members' bars from the stream's. One that is unpriced there stays at its `last_known` close.
  const MemberBars& read(std::span<const market::StockBar> stock_bars,
                         std::span<const market::StockBar> last_known, double cash_return);
  /// By the controls that were decided before those bars.
  void grow_wealth();
  /// Gives the experts those bars, with the signals from outside of each of the stream's stocks.
  void update(Purpose purpose, std::span<const double> signals);

  void restart();
  /// Restates a member's past, so that a split or a dividend makes neither a signal nor a profit.
  void adjust(std::size_t member, const market::Adjustment& adjustment);

  /// The paper's mixture of the experts' controls by their wealth: the members, then cash.
  void mix(std::span<double> weights);
  /// The mean control of each rule's experts: by member, and then by rule.
  std::span<const double> opinions();

  const MemberBars& bars() const { return bars_; }
  /// Null if the user has no rules.
  const formula::Evaluator* formulas() const { return formulas_ ? &*formulas_ : nullptr; }
  /// How many the run has had.
  int bar_count() const { return run_.bar; }

  void archive(base::Archive& state);

 private:
  bool is_idle() const { return population_->stocks() == 0; }
  void update_formulas(std::span<const double> signals);

  const Population* population_;
  std::vector<Block>* wealth_;
  const Kernels* kernels_;

  RunState run_;
  std::vector<double> closes_;
  std::optional<formula::Evaluator> formulas_;

  // The step in hand.
  MemberBars bars_;
  std::vector<BarLanes> lanes_;
  std::vector<market::Bar> formula_bars_;
  std::vector<double> formula_signals_;
  std::vector<double> opinions_;
  bool opinions_are_current_ = false;
  Workspace work_;
};

}  // namespace indaba::model
