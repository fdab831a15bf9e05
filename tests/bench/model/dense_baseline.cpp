#include "dense_baseline.hpp"

#include <benchmark/benchmark.h>
#include <Eigen/Core>

#include "bench/timing.hpp"

namespace indaba::bench {
namespace {

template <int kOrder>
std::vector<double> products_us(int repeats) {
  using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, kOrder>;
  const Matrix controls = Matrix::Random(1332, 16);
  const Eigen::VectorXd returns = Eigen::VectorXd::Random(16);
  Eigen::VectorXd profits(1332);
  Eigen::VectorXd portfolio(16);
  std::vector<double> times(repeats);
  for (double& time : times) {
    time = microseconds_of([&] {
      profits.noalias() = controls * returns;
      portfolio.noalias() = controls.transpose() * profits;
      benchmark::DoNotOptimize(portfolio.data());
      benchmark::ClobberMemory();
    });
  }
  return times;
}

}  // namespace

std::vector<double> dense_products_us(int repeats) {
  const auto by_column = products_us<Eigen::ColMajor>(repeats);
  const auto by_row = products_us<Eigen::RowMajor>(repeats);
  return median(by_column) < median(by_row) ? by_column : by_row;
}

}  // namespace indaba::bench
