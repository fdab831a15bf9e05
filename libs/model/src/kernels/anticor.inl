// Anticor, for eight windows at once. A claim between two stocks is the same in every cluster that holds
// both.

/// 1 / sqrt of the sum of squared deviations, or 0 for a series that is flat.
HWY_INLINE Lanes inverse_spread(const Lanes& sum, const Lanes& squares, const Lanes& per_return,
                                const Lanes& divisor) {
  const Lanes spread = squares - sum * sum * per_return;
  return only_where(spread * divisor > 1e-14, 1 / sqrt(spread));
}

/// One stock's side of its claims, held in registers.
struct Claimant {
  Claimant() = default;
  HWY_INLINE Claimant(const AnticorStock& of)
      : x(of.x), mean(of.mean), x_scale(of.x_scale), y_scale(of.y_scale), reverting(of.reverting) {}

  Lanes x;
  Lanes mean;
  Lanes x_scale;
  Lanes y_scale;
  Lanes reverting;
};

/// claim_ij - claim_ji
HWY_INLINE Lanes net_claim(const Claimant& i, const Claimant& j, const Lanes& xy_ij, const Lanes& xy_ji) {
  const Lanes rho_ij = (xy_ij - i.x * j.mean) * i.x_scale * j.y_scale;
  const Lanes rho_ji = (xy_ji - j.x * i.mean) * j.x_scale * i.y_scale;
  const Lanes lead = i.mean - j.mean;
  const Lanes rho = choose(lead > 0, rho_ij, rho_ji);
  return with_sign_of(lead, only_where(abs(lead) > 1e-12 && rho > 1e-6, rho + i.reverting + j.reverting));
}

/// Fills kRows rows of the triangle with net claims, and settles them among all the stocks.
template <std::size_t kRows>
HWY_INLINE void net_claims_of(std::size_t first, AnticorStock* measured, const Block* xy, std::size_t stocks,
                              Block* triangle) {
  Claimant own[kRows];
  Lanes inflow[kRows];
  Block* claims[kRows];
  INDABA_UNROLL
  for (std::size_t r = 0; r < kRows; ++r) {
    own[r] = measured[first + r];
    inflow[r] = 0;
    claims[r] = triangle + triangle_index(first + r);
  }
  const Block* rows = xy + first * stocks;
  const auto settle = [&](std::size_t j, const Claimant& other, Lanes others_inflow,
                          std::size_t from_row) INDABA_INLINED {
    INDABA_UNROLL
    for (std::size_t r = from_row; r < kRows; ++r) {
      const Lanes net = net_claim(own[r], other, rows[r * stocks + j], xy[j * stocks + first + r]);
      store(claims[r][j], net);
      inflow[r] -= net;
      others_inflow += net;
    }
    store(measured[j].inflow, others_inflow);
  };
  for (std::size_t j = 0; j < first; ++j) settle(j, measured[j], measured[j].inflow, 0);
  INDABA_UNROLL
  for (std::size_t r = 0; r < kRows; ++r) settle(first + r, own[r], inflow[r], r + 1);
}

HWY_NOINLINE void net_claims(std::size_t stocks, const Windows& windows, const WindowLanes& sums,
                             Workspace& work) {
  const Lanes per_return = 1 / windows.n;
  const Lanes divisor = sample_divisor(windows);
  const Block* xy = sums.xy.data();
  AnticorStock* measured = work.anticor_stocks.data();
  for (std::size_t i = 0; i < stocks; ++i) {
    const Lanes x = sums.x[i];
    const Lanes y = sums.y[i];
    const Lanes mean = y * per_return;
    const Lanes x_scale = inverse_spread(x, sums.xx[i], per_return, divisor);
    const Lanes y_scale = inverse_spread(y, sums.yy[triangle_index(i, i)], per_return, divisor);
    store(measured[i].x, x);
    store(measured[i].mean, mean);
    store(measured[i].x_scale, x_scale);
    store(measured[i].y_scale, y_scale);
    store(measured[i].reverting, max((x * mean - xy[i * stocks + i]) * x_scale * y_scale, 0));
  }
  in_groups<group_size(3, 1, 1)>(stocks, [&](std::size_t first, auto rows) INDABA_INLINED {
    net_claims_of<rows>(first, measured, xy, stocks, work.triangle.data());
  });
}

/// Finds the inflows within a smaller cluster, by its own numbering of the stocks.
HWY_INLINE void settle_claims(std::span<const std::uint32_t> stocks, const Block* triangle,
                              AnticorStock* measured) {
  for (std::size_t i = 0; i < stocks.size(); ++i) {
    const Block* claims = triangle + triangle_index(stocks[i]);
    Lanes inflow = 0;
    for (std::size_t j = 0; j < i; ++j) {
      const Lanes net = claims[stocks[j]];
      inflow -= net;
      store(measured[j].inflow, measured[j].inflow + net);
    }
    store(measured[i].inflow, inflow);
  }
}

HWY_NOINLINE void update_anticor(const Population& population, int t, const Windows& windows,
                                 WindowLanes& sums, Workspace& work) {
  net_claims(population.stocks(), windows, sums, work);
  AnticorStock* measured = work.anticor_stocks.data();
  Block* weight = sums.anticor.data();
  for (const ClusterMembers& cluster : population.clusters) {
    if (!cluster.is_all()) settle_claims(cluster.stocks, work.triangle.data(), measured);
    for (const AnticorStock& stock : std::span{measured, cluster.stocks.size()}) {
      store(*weight, *weight + stock.inflow * (1.0 / 3));
      ++weight;
    }
  }
  for (const ClusterMembers& cluster : population.clusters)
    make_unit(&sums.anticor[cluster.offset], cluster.stocks.size(), t > 2 * windows.n, 1e-9);
}
