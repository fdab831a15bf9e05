// Anticor, for eight windows at once. A claim between two stocks is the same in every cluster that holds
// both.

/// 1 / sqrt of the sum of squared deviations, or 0 for a series that is flat.
HWY_INLINE Lanes inverse_spread(const Lanes& sum, const Lanes& squares, const Lanes& per_return,
                                const Lanes& divisor) {
  const Lanes spread = squares - sum * sum * per_return;
  return only_where(spread * divisor > 1e-14, 1 / sqrt(spread));
}

/// Fills the triangle with claim_ij - claim_ji.
HWY_INLINE void net_claims(std::size_t stocks, const Windows& windows, const WindowLanes& sums,
                           Workspace& work) {
  const Lanes per_return = 1 / windows.n;
  const Lanes divisor = sample_divisor(windows);
  const Block* x = sums.x.data();
  const Block* xy = sums.xy.data();
  Block* mean = work.by_stock[0].data();
  Block* x_scale = work.by_stock[1].data();
  Block* y_scale = work.by_stock[2].data();
  Block* reverting = work.by_stock[3].data();  // max(-ρ_ii, 0)

  for (std::size_t i = 0; i < stocks; ++i) {
    store(mean[i], sums.y[i] * per_return);
    store(x_scale[i], inverse_spread(x[i], sums.xx[i], per_return, divisor));
    store(y_scale[i], inverse_spread(sums.y[i], sums.yy[triangle_index(i, i)], per_return, divisor));
    store(reverting[i], max((x[i] * mean[i] - xy[i * stocks + i]) * x_scale[i] * y_scale[i], 0));
  }
  for (std::size_t i = 1; i < stocks; ++i) {
    Block* claims = &work.triangle[triangle_index(i)];
    const Lanes mean_i = mean[i];
    const Lanes x_i = x[i];
    const Lanes x_scale_i = x_scale[i];
    const Lanes y_scale_i = y_scale[i];
    const Lanes reverting_i = reverting[i];
    for (std::size_t j = 0; j < i; ++j) {
      const Lanes rho_ij = (xy[i * stocks + j] - x_i * mean[j]) * x_scale_i * y_scale[j];
      const Lanes rho_ji = (xy[j * stocks + i] - x[j] * mean_i) * x_scale[j] * y_scale_i;
      const Lanes lead = mean_i - mean[j];
      const Flags i_leads = lead > 0;
      const Lanes rho = choose(i_leads, rho_ij, rho_ji);
      const Lanes claim = only_where(abs(lead) > 1e-12 && rho > 1e-6, rho + reverting_i + reverting[j]);
      store(claims[j], choose(i_leads, claim, -claim));
    }
  }
}

void update_anticor(const Population& population, int t, const Windows& windows, WindowLanes& sums,
                    Workspace& work) {
  net_claims(population.stocks(), windows, sums, work);
  Block* inflow = work.by_stock[0].data();
  for (const ClusterMembers& cluster : population.clusters) {
    const std::size_t size = cluster.stocks.size();
    const std::uint32_t* stocks = cluster.stocks.data();
    for (std::size_t i = 0; i < size; ++i) {
      const Block* claims = &work.triangle[triangle_index(stocks[i])];
      Lanes own = 0;
      for (std::size_t j = 0; j < i; ++j) {
        const Lanes claim = claims[stocks[j]];
        own -= claim;
        store(inflow[j], inflow[j] + claim);
      }
      store(inflow[i], own);
    }
    Block* weights = &sums.anticor[cluster.offset];
    for (std::size_t i = 0; i < size; ++i) store(weights[i], weights[i] + inflow[i] * (1.0 / 3));
    make_unit(weights, size, t > 2 * windows.n, 1e-9);
  }
}
