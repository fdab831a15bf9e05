// Fits GARCH(1,1) by trying eight pairs of parameters at a time: first over a grid, since the likelihood has
// local minima, then around the best point with ever shorter steps.

constexpr double kMostPersistence = 0.999;

/// A point of the search. Beta is `share` of the room that alpha leaves, so the bounds form a box.
struct GarchPoint {
  double alpha = 0;
  double share = 0;
  double loss = std::numeric_limits<double>::max();
  double next_variance = 1;
};

/// Moves `best` to the best of eight points if that is better, and says whether it did.
bool try_points(std::span<const double> squares, const Lanes& alpha, const Lanes& share, GarchPoint& best) {
  const Lanes beta = share * (kMostPersistence - alpha);
  const Lanes base = 1 - alpha - beta;
  // Σ ln h is ln Π h, and Σ x²/h is kept as a fraction over that product: no logarithm or division in the
  // loop. With h in [0.001, 60] for 60 terms the product stays in range.
  Lanes variance = 1;
  Lanes product = 1;
  Lanes numerator = 0;
  for (const double square : squares) {
    numerator = numerator * variance + square * product;
    product = product * variance;
    variance = (base + alpha * square) + beta * variance;
  }
  Block alphas;
  Block shares;
  Block products;
  Block ratios;
  Block variances;
  store(alphas, alpha);
  store(shares, share);
  store(products, product);
  store(ratios, numerator / product);
  store(variances, variance);
  bool moved = false;
  for (std::size_t i = 0; i < kLanes; ++i) {
    const double loss = std::log(products.lane[i]) + ratios.lane[i];
    if (loss >= best.loss - 1e-10) continue;
    best = {alphas.lane[i], shares.lane[i], loss, variances.lane[i]};
    moved = true;
  }
  return moved;
}

GarchFit fit_garch(std::span<const double> squares) {
  static constexpr double kAlphas[]{0.004, 0.015, 0.035, 0.065, 0.1, 0.15, 0.22, 0.31, 0.43, 0.6, 0.8};
  static constexpr Block kShares{{0, 0.25, 0.5, 0.7, 0.83, 0.92, 0.97, 1}};
  static constexpr Block kAlphaMoves{{-1, -1, -1, 0, 0, 1, 1, 1}};
  static constexpr Block kShareMoves{{-1, 0, 1, -1, 1, -1, 0, 1}};
  constexpr int kMostRounds = 40;
  constexpr double kFinestStep = 1.0 / 32;

  GarchPoint best;
  for (const double alpha : kAlphas) try_points(squares, alpha, kShares, best);
  // Steps are shorter where the grid is finer: at small alpha, and near the bound on persistence.
  double step = 1;
  for (int round = 0; round < kMostRounds && step >= kFinestStep; ++round) {
    const Lanes alpha = best.alpha + step * (0.005 + 0.2 * best.alpha) * kAlphaMoves;
    const Lanes share = best.share + step * (0.01 + 0.2 * (1 - best.share)) * kShareMoves;
    if (!try_points(squares, min(max(alpha, 0), kMostPersistence), min(max(share, 0), 1), best)) step /= 2;
  }
  return {best.alpha + best.share * (kMostPersistence - best.alpha), best.next_variance};
}
