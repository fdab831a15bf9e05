#pragma once

// Each rule by itself: its experts' mean control, filled at the next open and charged the account's linear
// costs.

#include <span>
#include <string>
#include <vector>

#include "analysis/edges.hpp"

namespace indaba::analysis {

/// One rule's days, as fractions of wealth. Both books are in it.
struct SoloRecord {
  std::string rule;
  std::vector<double> gross;  ///< In excess of cash.
  std::vector<double> cost;
  double traded = 0;
  double net_exposure = 0;  ///< Longs less shorts in the daily book, summed over the days.
};

struct RuleAlone {
  std::string rule;
  bool reversed = false;
  double gross_return = 0;
  double net_return = 0;
  double daily_turnover = 0;
  double net_exposure = 0;  ///< On the average night.
  stats::Testable<double> break_even_per_unit;
  stats::Testable<double> market_correlation;
  stats::Testable<double> t;
  stats::Testable<double> adjusted_p_value;

  std::string name() const { return reversed ? rule + " reversed" : rule; }
  /// Whether its profit is for the most part the market's, or minus that.
  bool follows_the_market() const;
};

struct RulesAlone {
  std::vector<RuleAlone> rules;  ///< Each as it is, and then reversed.
  EdgeTest edges;                ///< Over those, after costs.
};

/// `market` is the members' mean return on each day.
RulesAlone judge_rules(std::span<const SoloRecord> records, std::span<const double> market,
                       const stats::SpaOptions& options, double level, const stats::ForEach& for_each);

/// `bollinger is in effect long the market (correlation 0.97)`.
std::string describe_market_bet(const RuleAlone& rule);

}  // namespace indaba::analysis
