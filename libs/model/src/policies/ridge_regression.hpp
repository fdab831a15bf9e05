#pragma once

#include <span>
#include <vector>

#include "ring.hpp"

namespace indaba::model {

/// z = kept × earlier_z + x for one stock, each a row of blocks by rule.
struct TraceStep {
  Block* z = nullptr;
  double kept = 0;
  const Block* earlier_z = nullptr;
  const Block* x = nullptr;
};

/// One stock's x and z, each a row of blocks by rule, and its surprise.
struct Observation {
  const Block* x = nullptr;
  const Block* z = nullptr;
  double u = 0;
};

/// The sums A and B of a ridge regression with a fading memory, and its solution θ = (A + λ I)⁻¹ B. The
/// kernels add to it and solve it.
///
/// A matrix is stored column after column, each of `blocks`. Only the diagonal and what is below it count.
struct RidgeRegression {
  RidgeRegression(std::size_t term_count, double lambda)
      : terms(term_count), blocks(blocks_for(terms)), prior(lambda) {}

  void fade(double factor) {
    for (auto* sums : {&a, &b}) {
      for (double& entry : std::span{values_in(sums->data()), sums->size() * kLanes}) entry *= factor;
    }
  }
  std::span<const double> theta() const { return {values_in(solution.data()), terms}; }
  void archive(base::Archive& state) { state(a, b, solution); }

  std::size_t terms;
  std::size_t blocks;
  double prior;
  std::vector<Block> a = std::vector<Block>(terms * blocks);
  std::vector<Block> b = std::vector<Block>(blocks);
  std::vector<Block> solution = b;

  // A + λ I = L D Lᵀ, while it is solved.
  std::vector<Block> lower = a;
  std::vector<Block> scaled = a;  ///< L D
  std::vector<Block> inverse_pivots = b;
};

}  // namespace indaba::model
