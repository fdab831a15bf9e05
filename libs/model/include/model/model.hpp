#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "base/archive.hpp"
#include "market/events.hpp"
#include "model/instruction_set.hpp"
#include "model/settings.hpp"
#include "model/step.hpp"

namespace indaba::model {

struct Expert {
  Rule rule = Rule::sma_cross;
  std::string cluster;
  int n1 = 0;
  int n2 = 0;  ///< 0 if the rule takes one look-back.
};

/// The whole model, as a function of the event stream: it picks the universe, then trades both books.
/// Once trading has begun, a step allocates nothing.
class Model {
 public:
  explicit Model(Settings settings, InstructionSet set = available_instruction_sets().front());
  Model(Model&&) noexcept;
  Model& operator=(Model&&) noexcept;
  ~Model();

  /// Returns the event's steps, valid until the next call: a `bar` for a slice in the window, `flatten` and
  /// `daily` for a close, none before trading begins. Throws InputError if the stream cannot be traded, as
  /// when it ends before the first step.
  std::span<const Step> apply(const market::Event& event);

  /// The traded stocks, in the order of their names, and their places in the stream. Empty until chosen.
  const std::vector<std::string>& universe() const;
  const std::vector<market::StockId>& universe_ids() const;

  /// The last stock whose first price trading had to wait for; empty if there was no wait.
  const std::string& awaited() const;

  /// Empty until the universe is chosen.
  const std::vector<Expert>& experts() const;
  /// In the order of experts(). With intraday data it restarts from 1 at each open.
  std::vector<double> expert_wealth() const;

  /// The portfolios now held: the universe's stocks, then cash. Empty until the universe is chosen.
  std::span<const double> intraday_book() const;
  std::span<const double> daily_book() const;

  /// Saves the state, or restores it into a new learner with the same settings, on any instruction set.
  void archive(base::Archive& state);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace indaba::model
