#include "policies/ridge_regression.hpp"

#include <algorithm>

#include "ring.hpp"

namespace indaba::model {

RidgeRegression::RidgeRegression(std::size_t terms, double prior)
    : prior_(prior),
      a_(triangle_index(terms)),
      b_(terms),
      theta_(terms),
      lower_(a_.size()),
      inverse_pivots_(terms),
      scaled_row_(terms) {}

void RidgeRegression::add(std::span<const double> x, std::span<const double> z, double u) {
  double* entry = a_.data();
  for (std::size_t i = 0; i < x.size(); ++i) {
    const double x_i = x[i];
    for (std::size_t j = 0; j <= i; ++j) *entry++ += x_i * x[j];
    b_[i] += z[i] * u;
  }
}

void RidgeRegression::fade(double factor) {
  for (double& entry : a_) entry *= factor;
  for (double& entry : b_) entry *= factor;
}

void RidgeRegression::solve() {
  const std::size_t terms = b_.size();
  // Column by column, so that no sum waits for the one before. L⁻¹B is worked out on the way.
  lower_ = a_;
  theta_ = b_;
  for (std::size_t j = 0; j < terms; ++j) {
    // Only rounding can take a pivot below the prior.
    inverse_pivots_[j] = 1 / (std::max(lower_[triangle_index(j, j)], 0.0) + prior_);
    for (std::size_t i = j + 1; i < terms; ++i) {
      double* row = &lower_[triangle_index(i)];
      scaled_row_[i] = row[j];
      const double entry = row[j] *= inverse_pivots_[j];
      for (std::size_t k = j + 1; k <= i; ++k) row[k] -= entry * scaled_row_[k];
      theta_[i] -= entry * theta_[j];
    }
  }
  for (std::size_t i = 0; i < terms; ++i) theta_[i] *= inverse_pivots_[i];
  for (std::size_t i = terms; i-- > 1;) {
    const double* row = &lower_[triangle_index(i)];
    for (std::size_t j = 0; j < i; ++j) theta_[j] -= row[j] * theta_[i];
  }
}

}  // namespace indaba::model
