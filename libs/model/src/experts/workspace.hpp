#pragma once

// The kernels' scratch memory, so that a step allocates nothing. Nothing in it outlives a step.

#include <memory>
#include <span>

#include "experts/run_state.hpp"

namespace indaba::model {

/// The latest values of one variant of a user's rule, by member. Null for a formula that it lacks.
struct FormulaRows {
  const Block* buy = nullptr;
  const Block* sell = nullptr;
  const Block* score = nullptr;
};

/// Scratch memory for the portfolio rules of a wide population. All but `system` are rows of stocks.
struct WideWorkspace {
  explicit WideWorkspace(const Population& population);

  std::vector<Block> returns;
  std::vector<Block> scaled;
  std::vector<Block> sorted;
  std::vector<Block> by_stock;
  std::vector<Block> system;
  std::vector<std::pair<double, std::uint32_t>> order;
};

/// The most items that a kernel's loop takes at once.
inline constexpr std::size_t kLargestGroup = 5;

/// What Anticor knows of one stock by itself.
struct AnticorStock {
  Block x;        ///< Its sum.
  Block mean;     ///< Of y.
  Block x_scale;  ///< 1 over the root of the sum of squared deviations.
  Block y_scale;
  Block reverting;  ///< max(-ρ_ii, 0)
  Block inflow;     ///< What the others' claims bring it, less what its own take.
};

/// Where Z-BCRP factors one cluster's covariances as L D Lᵀ.
struct Factors {
  std::span<const std::uint32_t> stocks;
  std::size_t offset = 0;  ///< Of the cluster's controls.
  Block* lower = nullptr;  ///< L, as a triangle whose last two rows are `means` and `ones`.
  Block* means = nullptr;
  Block* ones = nullptr;
  Block* pivots = nullptr;  ///< D, for each of those rows.
  /// The rows of L D that a panel's square is in, column after column. Its diagonal has 1 / D instead.
  Block* scaled = nullptr;
  LaneBits wanted = 0;  ///< The windows that take a position.
};

/// It can be moved but not copied, since it points into itself.
struct FactorWorkspace {
  explicit FactorWorkspace(const Population& population);

  std::unique_ptr<Block[]> blocks;
  std::vector<Factors> clusters;
};

struct Workspace {
  explicit Workspace(const Population& population);

  std::vector<BitBlock> buys;  ///< By signal: its calls on the latest block of stocks.
  std::vector<BitBlock> sells;
  std::vector<double> values;  ///< By stock.
  std::vector<Sides> by_cell;  ///< kLargestGroup to each.
  std::vector<Sides> by_cluster;
  std::vector<Block> by_stock[4];  ///< With a block of stocks to spare.
  std::vector<AnticorStock> anticor_stocks;
  std::vector<Block> triangle;
  FactorWorkspace factors;
  WideWorkspace wide;
  std::vector<FormulaRows> formula_rows;  ///< By variant.
};

}  // namespace indaba::model
