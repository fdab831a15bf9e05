#pragma once

#include <optional>
#include <span>
#include <vector>

#include "experts/experts.hpp"

namespace indaba::model {

/// The half of the cost-aware policy that no setting bears on: each stock's risk, its surprises, and what the
/// rules think of it. It is called as a Policy is. The letters are those of docs/policy.md.
class StockViews {
 public:
  /// What was known of a stock at one step.
  struct View {
    bool ready = false;
    std::vector<Block> x;  ///< By rule.
    double sigma = 0;

    void archive(base::Archive& state) { state(ready, x, sigma); }
  };

  struct Stock {
    double s = 0;
    double m = 0;
    int count = 0;
    View last;
    View before_last;
    std::optional<double> last_open;  ///< Empty if it had no bar at the last step.

    void archive(base::Archive& state) { state(s, m, count, last, before_last, last_open); }
  };

  /// How a member's return compared with its peers', in units of its risk.
  struct Surprise {
    std::size_t member = 0;
    double u = 0;
  };

  StockViews(std::size_t rules, const Kernels& kernels) : rules_(rules), kernels_(&kernels) {}

  void observe(const MemberBars& bars);
  void change_members(const MemberMove& move);
  void form(Experts& experts);
  void adjust(std::size_t member, double price_factor);

  const Stock& operator[](std::size_t member) const { return stocks_[member]; }
  /// Those of the bars just observed, which the views `before_last` are to explain.
  std::span<const Surprise> surprises() const { return surprises_; }
  /// Until any stock is ready.
  int steps_to_wait() const;

  void archive(base::Archive& state) { state(stocks_); }

 private:
  void measure_risk(const MemberBars& bars);
  void find_surprises(const MemberBars& bars);

  std::size_t rules_;
  const Kernels* kernels_;
  std::vector<Stock> stocks_;

  // The step in hand.
  std::vector<Surprise> surprises_;
  std::vector<Block*> ready_rows_;
};

}  // namespace indaba::model
