#pragma once

#include <cmath>
#include <utility>

#include "base/random.hpp"
#include "stats/matrix.hpp"
#include "stats/profit_model.hpp"
#include "support/files.hpp"

namespace indaba::test {

/// Increments drawn from the profit model.
inline std::vector<double> simulated_profits(const stats::ProfitParameters& truth, std::size_t periods,
                                             base::Random& random) {
  std::vector<double> increments;
  double last = 0;
  for (std::size_t period = 1; period <= periods; ++period) {
    const auto i = static_cast<double>(period);
    const double shock = random.normal(), noise = shock + truth.phi * std::exchange(last, shock);
    increments.push_back(truth.mu * std::pow(i, truth.theta) +
                         std::sqrt(truth.sigma2) * std::pow(i, truth.lambda) * noise);
  }
  return increments;
}

inline stats::Matrix normal_matrix(std::size_t rows, std::size_t columns, std::uint64_t seed) {
  base::Random random(seed);
  stats::Matrix matrix(rows, columns);
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns; ++column) matrix(row, column) = random.normal();
  }
  return matrix;
}

inline std::vector<double> numbers_in(const std::vector<CsvRow>& rows, const std::string& column) {
  std::vector<double> numbers;
  numbers.reserve(rows.size());
  for (const auto& row : rows) numbers.push_back(std::stod(row.at(column)));
  return numbers;
}

}  // namespace indaba::test
