#pragma once

#include <array>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "formula/rule_set.hpp"
#include "members.hpp"
#include "model/model.hpp"
#include "ring.hpp"

namespace indaba::model {

/// A length for which indicators are computed, once for all the rules that use it.
struct Lookback {
  int n = 0;
  bool is_short = false;     ///< A long look-back needs only the moving averages.
  std::size_t rsi_slot = 0;  ///< Where its last n values of RSI start.
  double per_bar = 1.0 / n;
  double ema_weight = 2.0 / (n + 1);
};

/// A signal rule with its look-backs. Its calls serve one expert in each cluster.
struct Signal {
  Rule rule = Rule::sma_cross;
  int first_bar = 0;       ///< It holds until then.
  std::uint32_t fast = 0;  ///< n1, as an index into the look-backs.
  std::uint32_t slow = 0;  ///< n2, likewise.
  /// If it is the user's: its place among the variants of their rules. Only first_bar then counts.
  std::optional<std::uint32_t> variant;
};

/// The built-in signals that have the same look-backs, and so read the same indicators.
struct SignalFamily {
  static constexpr std::uint32_t kAbsent = std::numeric_limits<std::uint32_t>::max();

  std::uint32_t fast = 0;
  std::uint32_t slow = 0;
  std::uint32_t first_place = 0;                      ///< The least of `places`.
  std::uint32_t macd = 0;                             ///< Which MACD signal line is its own.
  std::array<std::uint32_t, kRules.size()> places{};  ///< By rule: among all the signals.
};

/// A user's score rule with its look-backs.
struct Score {
  std::size_t variant = 0;
  std::size_t rule = 0;  ///< Its place among the rules in use.
};

/// Eight look-backs of the portfolio rules, ascending. Spare lanes repeat the last.
struct Windows {
  Block n;
  int shortest = 0;
  int longest = 0;
};

/// Stocks that belong to exactly the same clusters, so that a sum over them serves each of those.
struct Cell {
  std::vector<std::uint32_t> stocks;
  std::vector<std::uint32_t> clusters;
};

/// A cluster that has members.
struct ClusterMembers {
  std::size_t number = 0;  ///< Its place among a Roster's clusters.
  std::vector<std::uint32_t> stocks;
  std::vector<std::uint32_t> cells;
  std::size_t offset = 0;  ///< Of its stocks, in a list of every cluster's.

  /// The first cluster has every stock.
  bool is_all() const { return number == 0; }
};

/// A rule with its look-backs, which makes one expert in each cluster.
struct ExpertKind {
  std::size_t rule = 0;  ///< Its place among the rules in use.
  int n1 = 0;
  int n2 = 0;
};

/// Whether the portfolio rules are quicker worked out afresh at each bar than from running sums over every
/// pair of stocks. The two differ only by rounding.
inline bool is_wide_with(const ExpertSettings& settings, std::size_t stocks) {
  constexpr int kMostNarrowStocks = 80;
  const auto longest = settings.short_lookbacks.empty() ? 0 : std::ranges::max(settings.short_lookbacks);
  return !settings.always_sums_pairs && std::cmp_greater(stocks, std::max(kMostNarrowStocks, longest));
}

/// Who the experts are, and where each one's numbers are kept. It changes only with the members.
///
/// Wealth is a list of blocks: for each eight signals a block for each cluster, then the same for each
/// portfolio rule and eight windows, and then for each eight scores.
struct Population {
  /// `compiled` is the user's rules, and must outlive it.
  Population(const Settings& model, const formula::RuleSet& compiled, const Roster& roster);

  std::size_t stocks() const { return members.size(); }
  /// Those whose products are summed pair by pair.
  std::size_t summed_stocks() const { return is_wide ? 0 : stocks(); }
  std::size_t longest_short() const { return settings.short_lookbacks.back(); }
  /// How many of the latest returns the portfolio rules may need.
  std::size_t returns_span() const { return 2 * longest_short() + (is_wide ? longest_replay : 1); }
  /// Signals are in order of their first bar, so those at work by `bar` come first. `known` of them are.
  std::size_t signals_at_work(int bar, std::size_t known) const {
    while (known < signals.size() && signals[known].first_bar <= bar) ++known;
    return known;
  }

  ExpertSettings settings;
  const formula::RuleSet* own_rules;
  std::vector<market::StockId> members;
  std::vector<ClusterMembers> clusters;
  std::size_t memberships = 0;
  std::vector<Cell> cells;

  std::vector<Lookback> lookbacks;  ///< Ascending.
  std::size_t rsi_slots = 0;
  std::vector<Signal> signals;
  std::vector<std::uint32_t> signal_rules;    ///< Each signal's place among the rules, to the end of a block.
  std::vector<SignalFamily> families_of_one;  ///< With one look-back, in order of their first signal.
  std::vector<SignalFamily> families_of_two;
  std::vector<std::uint32_t> own_signals;  ///< The places of the user's.
  std::vector<Signal> macds;
  std::vector<Windows> windows;  ///< Empty without portfolio rules.
  bool is_wide = false;          ///< See is_wide_with.
  int longest_replay = 0;
  std::vector<Score> scores;
  std::size_t score_wealth = 0;  ///< Where theirs starts.

  /// Where each portfolio rule's wealth starts, if it is in use.
  std::optional<std::size_t> zbcrp_wealth;
  std::optional<std::size_t> anti_zbcrp_wealth;
  std::optional<std::size_t> anticor_wealth;
  bool has_zbcrp() const { return zbcrp_wealth || anti_zbcrp_wealth; }
  /// Its place among the rules in use.
  std::size_t place_of(Rule rule) const {
    return std::ranges::find(settings.rules, rule) - settings.rules.begin();
  }

  std::vector<std::string> rule_names;
  std::vector<double> shares_of_rule;  ///< By rule: 1 over the number of its experts.
  std::vector<ExpertKind> kinds;
  /// The first bar of a run at which any expert can hold a position, and that at which all can.
  int quickest_start = std::numeric_limits<int>::max();
  int slowest_start = 0;

  std::vector<std::size_t> wealth_slots;  ///< By kind and then cluster: a block times kLanes, plus a lane.
  std::vector<LaneBits> occupied;         ///< By block of wealth.
};

}  // namespace indaba::model
