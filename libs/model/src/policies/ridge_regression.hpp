#pragma once

#include <span>
#include <vector>

#include "base/archive.hpp"

namespace indaba::model {

/// The sums A and B of a ridge regression with a fading memory, and its solution θ = (A + λ I)⁻¹ B. It is
/// plain arithmetic in a fixed order, so every processor gives the same bits.
class RidgeRegression {
 public:
  RidgeRegression(std::size_t terms, double prior);

  /// A += x xᵀ and B += z u.
  void add(std::span<const double> x, std::span<const double> z, double u);
  void fade(double factor);
  void solve();
  std::span<const double> theta() const { return theta_; }

  void archive(base::Archive& state) { state(a_, b_, theta_); }

 private:
  double prior_;
  std::vector<double> a_;  // The lower triangle, row after row.
  std::vector<double> b_;
  std::vector<double> theta_;

  // A + λ I = L D Lᵀ.
  std::vector<double> lower_;
  std::vector<double> inverse_pivots_;
  std::vector<double> scaled_row_;
};

}  // namespace indaba::model
