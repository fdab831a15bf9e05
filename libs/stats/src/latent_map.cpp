#include "stats/latent_map.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/Eigenvalues>

#include "autoencoder.hpp"

namespace indaba::stats {
namespace {

/// The rows as columns, centred, and scaled together to a mean square of 1.
Testable<Eigen::MatrixXd> standard_samples(const Matrix& rows) {
  if (rows.rows() < 3 || rows.columns() < 2) return NotTestable{"a map needs three series of two periods"};
  Eigen::MatrixXd samples =
      Eigen::Map<const Eigen::MatrixXd>(rows.values().data(), static_cast<Eigen::Index>(rows.columns()),
                                        static_cast<Eigen::Index>(rows.rows()));
  const double size = samples.norm();
  if (!std::isfinite(size)) return NotTestable{"a value is not finite"};
  samples.colwise() -= Eigen::VectorXd(samples.rowwise().mean());
  if (samples.norm() <= 1e-12 * size) return NotTestable{"all the series are the same"};
  samples *= std::sqrt(static_cast<double>(samples.size())) / samples.norm();
  return samples;
}

LatentMap map_of(const Eigen::MatrixXd& latent, double explained) {
  LatentMap map{.explained = explained};
  for (const auto& point : latent.colwise()) map.points.push_back({point[0], point[1]});
  return map;
}

}  // namespace

Testable<LatentMap> principal_components(const Matrix& rows) {
  const auto samples = standard_samples(rows);
  if (!samples) return NotTestable{samples.reason()};
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solver(
      Eigen::MatrixXd(*samples * samples->transpose()));
  if (solver.info() != Eigen::Success) return NotTestable{"the eigenvalues do not converge"};
  Eigen::MatrixXd axes = solver.eigenvectors().rightCols(2).rowwise().reverse();
  // An eigenvector's sign is arbitrary; this one puts the greater series on the right.
  for (auto axis : axes.colwise()) axis *= axis.sum() < 0 ? -1 : 1;
  return map_of(axes.transpose() * *samples, solver.eigenvalues().tail(2).sum() / solver.eigenvalues().sum());
}

Testable<LatentMap> autoencode(const Matrix& rows, std::uint64_t seed) {
  const auto samples = standard_samples(rows);
  if (!samples) return NotTestable{samples.reason()};
  base::Random random(seed);
  Autoencoder network(samples->rows(), random);
  // With batches of 64, that is about 64 passes over the rows.
  network.train(*samples, std::clamp(static_cast<int>(rows.rows()), 200, 2000), random);
  const Eigen::MatrixXd latent = network.encode(*samples);
  const double explained = 1 - (network.decode(latent) - *samples).squaredNorm() / samples->squaredNorm();
  if (!(explained > 0)) return NotTestable{"the autoencoder does not converge"};
  return map_of(latent, explained);
}

Testable<double> silhouette(std::span<const Point> points, std::span<const std::size_t> groups) {
  std::vector<double> sizes(groups.empty() ? 0 : std::ranges::max(groups) + 1);
  for (const auto group : groups) ++sizes[group];
  if (std::ranges::count_if(sizes, [](double size) { return size > 0; }) < 2) {
    return NotTestable{"there is only one group"};
  }
  double total = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::vector<double> distances(sizes.size());
    for (std::size_t j = 0; j < points.size(); ++j) {
      const double across = points[i].x - points[j].x, up = points[i].y - points[j].y;
      distances[groups[j]] += std::sqrt(across * across + up * up);
    }
    const std::size_t own = groups[i];
    if (sizes[own] < 2) continue;
    double nearest = HUGE_VAL;
    for (std::size_t other = 0; other < sizes.size(); ++other) {
      if (other != own && sizes[other] > 0) nearest = std::min(nearest, distances[other] / sizes[other]);
    }
    const double within = distances[own] / (sizes[own] - 1);
    if (nearest != within) total += (nearest - within) / std::max(nearest, within);
  }
  return total / static_cast<double>(points.size());
}

}  // namespace indaba::stats
