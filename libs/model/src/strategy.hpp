#pragma once

#include <array>
#include <memory>
#include <vector>

#include "policies/policy.hpp"

namespace indaba::model {

/// One policy's two books, and the profit that they make. A step is `settle`, and then `decide` or `flatten`.
class Strategy {
 public:
  explicit Strategy(const PolicySettings& settings) : settings_(settings) {}

  /// Starts afresh, with nothing held or learned. It may borrow work from the `earlier` strategies, which
  /// have just started and get every call before it does.
  void start(std::span<const market::StockId> members, std::size_t rules, const Kernels& kernels,
             std::span<const Strategy> earlier);
  void forget_steps() { step_count_ = 0; }

  /// Part 1: books the profit of the weights that were decided before these bars. `step` has its kind and
  /// time.
  void settle(const Step& step, const MemberBars& bars);
  /// Parts 4 and 5.
  void decide(Experts& experts);
  void flatten();

  void change_members(const MemberMove& move);
  Policy& policy(Book book) { return *of(book).policy; }
  void retune(const PolicySettings& settings);
  /// Takes over its wealth, and what its daily book holds of this strategy's members.
  void carry_on_from(const Strategy& predecessor, const MemberMove& move);

  std::span<const Step> steps() const { return {steps_.data(), step_count_}; }
  std::span<const double> weights(Book book) const { return of(book).weights; }
  std::optional<Outlook> outlook(Book book) const;

  void archive(base::Archive& state);

 private:
  struct Portfolio {
    std::unique_ptr<Policy> policy;
    std::vector<double> weights;  // The members, then cash.
  };

  Portfolio& of(Book book) { return books_[static_cast<std::size_t>(book)]; }
  const Portfolio& of(Book book) const { return books_[static_cast<std::size_t>(book)]; }
  void finish(Step& step, const Cost& cost);

  PolicySettings settings_;
  std::array<Portfolio, 2> books_;
  double wealth_ = 1;
  double wealth_net_ = 1;

  std::array<Step, 2> steps_;  // Of the event in hand.
  std::size_t step_count_ = 0;
};

}  // namespace indaba::model
