#pragma once

// Ways to place the rows of a matrix on a plane, and to judge whether groups of them lie apart.

#include <cstdint>
#include <span>
#include <vector>

#include "stats/matrix.hpp"
#include "stats/testable.hpp"

namespace indaba::stats {

struct Point {
  double x = 0;
  double y = 0;

  bool operator==(const Point&) const = default;
};

struct LatentMap {
  std::vector<Point> points;  ///< One a row.
  double explained = 0;       ///< The share of the variance that is rebuilt from the points.
};

Testable<LatentMap> principal_components(const Matrix& rows);
/// The latent means of a variational autoencoder.
Testable<LatentMap> autoencode(const Matrix& rows, std::uint64_t seed);

/// Rousseeuw's score, from -1 to 1: near 1 if points lie closest to their own group, near 0 or below if the
/// groups are mixed. Groups are numbered from 0.
Testable<double> silhouette(std::span<const Point> points, std::span<const std::size_t> groups);

}  // namespace indaba::stats
