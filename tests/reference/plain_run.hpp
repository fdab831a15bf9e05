#pragma once

#include "reference/plain_options.hpp"
#include "reference/plain_rules.hpp"

namespace indaba::reference {

/// A rule with its look-backs; one that it does not use is 0. Each cluster has an expert for each.
struct Strategy {
  std::string rule;
  int n1 = 0;
  int n2 = 0;
};

/// What all runs of one model share. Expert `s * clusters + c` follows strategy `s` in cluster `c`.
struct Population {
  Population(Options chosen, const std::vector<std::string>& symbols);

  std::size_t experts() const { return strategies.size() * clusters.size(); }
  const Strategy& strategy_of(std::size_t expert) const { return strategies[expert / clusters.size()]; }
  std::size_t cluster_of(std::size_t expert) const { return expert % clusters.size(); }

  Options options;
  std::size_t stocks;
  std::vector<std::string> rules;  ///< The built-in ones, then the user's.
  std::vector<Strategy> strategies;
  std::vector<std::string> cluster_names{"all"};
  std::vector<Stocks> clusters;
};

/// A weight for each stock of the stream, member or not, and then for cash. Returns have the same layout.
using Weights = Vector;

/// A run of bars of the same members, and what each expert makes of it.
class Run {
 public:
  /// The population must outlive the run.
  Run(const Population& population, Stocks members);
  Run(const Run&) = delete;  // Its lines refer to its charts.
  Run& operator=(const Run&) = delete;

  /// Takes a candle for each stock of the stream.
  void add(const std::vector<Candle>& candles);
  void adjust_for(const market::Adjustment& action);

  const Stocks& members() const { return members_; }
  int bars() const { return bars_; }
  const Chart& chart(Stock member) const;

  /// Whether the expert's cluster has a member.
  bool is_active(std::size_t expert) const { return !places_[population_->cluster_of(expert)].empty(); }
  /// Every expert's controls after the last bar.
  std::vector<Weights> controls() const;

 private:
  /// A strategy's view of the members, which goes by their places in `members_`.
  struct View {
    std::vector<Caller> callers;  ///< Of a signal rule.
    std::vector<Call> held;
    std::vector<Line> scores;  ///< Of a score rule.
    Matrix anticor;            ///< By cluster.
  };

  void draw_lines();
  void draw_formulas(const Strategy& strategy, View& view);
  Matrix returns_of(std::size_t cluster, int n) const;
  double load(const Chart& chart) const;
  Vector cluster_controls(std::size_t expert, const Vector& loads) const;

  const Population* population_;
  Stocks members_;
  std::vector<std::vector<std::size_t>> places_;  // Of each cluster's members.
  int bars_ = 0;
  std::vector<Chart> charts_;
  std::vector<Chart> formula_charts_;  // They lose their oldest bars at a split or a dividend.
  std::vector<View> views_;
};

}  // namespace indaba::reference
