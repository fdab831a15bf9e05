#pragma once

#include <optional>
#include <string>
#include <vector>

#include "block.hpp"
#include "model/model.hpp"

namespace indaba::model {

/// A length for which indicators are computed, once for all the rules that use it.
struct Lookback {
  int n = 0;
  bool is_short = false;     ///< A long look-back needs only the moving averages.
  std::size_t rsi_slot = 0;  ///< Where its last n values of RSI start.
};

/// A signal rule with its look-backs. Its calls serve one expert in each cluster.
struct Signal {
  Rule rule = Rule::sma_cross;
  int first_bar = 0;       ///< It holds until then.
  std::uint32_t fast = 0;  ///< n1, as an index into the look-backs.
  std::uint32_t slow = 0;  ///< n2, likewise.
  std::uint32_t macd = 0;  ///< Which MACD signal line is its own.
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

struct Members {
  std::vector<std::uint32_t> stocks;
  std::vector<std::uint32_t> cells;
  std::size_t offset = 0;  ///< Of its stocks, in a list of every cluster's.
};

/// Who the experts are, and where each one's numbers are kept. It never changes.
///
/// Wealth is a list of blocks: for each eight signals a block for each cluster, then the same for each
/// portfolio rule and eight windows.
struct Population {
  /// `universe` is sorted.
  Population(const Settings& model, const std::vector<std::string>& universe);

  /// Signals are in order of their first bar, so those at work by `bar` come first.
  std::size_t signals_at_work(int bar) const;
  /// The first bar of a run at which any expert can hold a position.
  int earliest_bar() const;

  ExpertSettings settings;
  std::size_t stocks = 0;
  std::vector<Members> clusters;
  std::size_t memberships = 0;
  std::vector<Cell> cells;

  std::vector<Lookback> lookbacks;  ///< Ascending.
  std::size_t rsi_slots = 0;
  std::vector<Signal> signals;
  std::vector<Signal> macds;
  std::vector<Windows> windows;  ///< Empty without portfolio rules.

  /// Where each portfolio rule's wealth starts, if it is in use.
  std::optional<std::size_t> zbcrp_wealth;
  std::optional<std::size_t> anti_zbcrp_wealth;
  std::optional<std::size_t> anticor_wealth;

  std::vector<Expert> experts;
  std::vector<std::size_t> wealth_slots;  ///< By expert: its block times kLanes, plus its lane.
  std::vector<LaneBits> occupied;         ///< By block of wealth.
};

}  // namespace indaba::model
