#pragma once

#include <span>
#include <vector>

namespace indaba::stats {

/// Numbers stored row by row.
class Matrix {
 public:
  Matrix() = default;
  Matrix(std::size_t rows, std::size_t columns) : rows_(rows), columns_(columns), values_(rows * columns) {}

  /// Longer columns are cut to the shortest.
  static Matrix of_columns(const std::vector<std::vector<double>>& columns) {
    std::size_t rows = columns.empty() ? 0 : columns.front().size();
    for (const auto& column : columns) rows = std::min(rows, column.size());
    Matrix matrix(rows, columns.size());
    for (std::size_t column = 0; column < columns.size(); ++column) {
      for (std::size_t row = 0; row < rows; ++row) matrix(row, column) = columns[column][row];
    }
    return matrix;
  }

  std::size_t rows() const { return rows_; }
  std::size_t columns() const { return columns_; }
  std::span<const double> values() const { return values_; }

  double& operator()(std::size_t row, std::size_t column) { return values_[row * columns_ + column]; }
  double operator()(std::size_t row, std::size_t column) const { return values_[row * columns_ + column]; }
  std::span<const double> row(std::size_t row) const { return values().subspan(row * columns_, columns_); }
  std::vector<double> column(std::size_t column) const {
    std::vector<double> values(rows_);
    for (std::size_t row = 0; row < rows_; ++row) values[row] = (*this)(row, column);
    return values;
  }

  bool operator==(const Matrix&) const = default;

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

}  // namespace indaba::stats
