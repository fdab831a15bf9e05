#include "stats/latent_map.hpp"

#include <gmock/gmock.h>

#include "autoencoder.hpp"
#include "series.hpp"

namespace indaba::stats {
namespace {

TEST(Autoencoder, GradientAgreesWithFiniteDifferences) {
  base::Random random(1);
  Autoencoder network(5, random);
  const auto draw = [&random] { return random.normal(); };
  const Eigen::MatrixXd samples = Eigen::MatrixXd::NullaryExpr(5, 3, draw);
  const Eigen::MatrixXd noise = Eigen::MatrixXd::NullaryExpr(Autoencoder::kLatent, 3, draw);
  Eigen::VectorXd gradient, unused;
  network.loss(samples, noise, gradient);
  for (Eigen::Index i = 0; i < gradient.size(); ++i) {
    constexpr double kStep = 1e-5;
    network.weights[i] += kStep;
    const double above = network.loss(samples, noise, unused);
    network.weights[i] -= 2 * kStep;
    const double below = network.loss(samples, noise, unused);
    network.weights[i] += kStep;
    EXPECT_NEAR(gradient[i], (above - below) / (2 * kStep), 1e-7) << "weight " << i;
  }
}

TEST(LatentMap, SeparatesPlantedGroupsAndNoOthers) {
  const auto centres = test::normal_matrix(3, 20, 2);
  auto rows = test::normal_matrix(90, 20, 3);
  std::vector<std::size_t> planted, unrelated;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    planted.push_back(row % 3);
    unrelated.push_back(row / 30);
    for (std::size_t t = 0; t < rows.columns(); ++t) rows(row, t) = centres(row % 3, t) + 0.2 * rows(row, t);
  }
  for (const auto& map : {principal_components(rows), autoencode(rows, 1)}) {
    EXPECT_GT(map->explained, 0.85);
    EXPECT_GT(*silhouette(map->points, planted), 0.8);
    EXPECT_LT(*silhouette(map->points, unrelated), 0.05);
  }
  EXPECT_EQ(autoencode(rows, 1)->points, autoencode(rows, 1)->points);
  EXPECT_NE(autoencode(rows, 1)->points, autoencode(rows, 2)->points);
}

TEST(LatentMap, PrincipalComponentsAreTheAxesOfAnEllipsoid) {
  const auto map = principal_components(
      Matrix::of_columns({{0, 0, 2, -2, 0, 0}, {3, -3, 0, 0, 0, 0}, {0, 0, 0, 0, 1, -1}}));
  EXPECT_NEAR(map->explained, 13.0 / 14, 1e-12);
  EXPECT_NEAR(map->points[0].x / map->points[2].y, 1.5, 1e-12);
  EXPECT_NEAR(map->points[0].y, 0, 1e-12);
}

TEST(LatentMap, SilhouetteIsWorkedOutByHand) {
  // The first two score 1 - 1/5 and 1 - 1/4; a point alone in its group scores 0.
  const std::vector<Point> points{{0, 0}, {1, 0}, {5, 0}};
  EXPECT_DOUBLE_EQ(*silhouette(points, std::vector<std::size_t>{0, 0, 2}), (0.8 + 0.75) / 3);
  EXPECT_FALSE(silhouette(points, std::vector<std::size_t>{1, 1, 1}));
}

TEST(LatentMap, NeedsSeriesThatDiffer) {
  EXPECT_EQ(autoencode(Matrix(9, 9), 1).reason(), "all the series are the same");
  EXPECT_FALSE(principal_components(test::normal_matrix(2, 9, 1)));
}

}  // namespace
}  // namespace indaba::stats
