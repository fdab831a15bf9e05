// The cost-aware policy's arithmetic over rules, which are the lanes. The letters are those of
// docs/policy.md.

/// c. From opinions to x.
void standardise(std::span<Block* const> stocks, std::size_t blocks) {
  constexpr double kNoOpinion = 1e-9;
  const auto count = static_cast<double>(stocks.size());
  for (std::size_t block = 0; block < blocks; ++block) {
    Lanes total = 0;
    for (const Block* opinions : stocks) total += opinions[block];
    const Lanes mean = total / count;
    Lanes squares = 0;
    for (const Block* opinions : stocks) squares += (opinions[block] - mean) * (opinions[block] - mean);
    const Lanes root = sqrt(squares / count);
    const Lanes scale = only_where(root > kNoOpinion, 1 / root);
    for (Block* opinions : stocks) store(opinions[block], (opinions[block] - mean) * scale);
  }
}

void extend_traces(std::span<const TraceStep> stocks, std::size_t blocks) {
  for (const auto [z, kept, earlier_z, x] : stocks) {
    for (std::size_t block = 0; block < blocks; ++block) store(z[block], kept * earlier_z[block] + x[block]);
  }
}

/// b. A += x xᵀ and B += z u, for each in turn.
void learn(RidgeRegression& regression, std::span<const Observation> observations) {
  const std::size_t blocks = regression.blocks;
  for (std::size_t block = 0; block < blocks; ++block) {
    Lanes b = regression.b[block];
    for (const Observation& each : observations) b += each.z[block] * each.u;
    store(regression.b[block], b);

    const std::size_t columns = std::min((block + 1) * kLanes, regression.terms);
    in_groups<group_size(4, 4, 2)>(columns, [&](std::size_t first, auto width) INDABA_INLINED {
      Block* a = &regression.a[first * blocks + block];
      Lanes sums[width];
      INDABA_UNROLL
      for (std::size_t c = 0; c < width.value; ++c) sums[c] = a[c * blocks];
      for (const Observation& each : observations) {
        INDABA_UNROLL
        for (std::size_t c = 0; c < width.value; ++c) sums[c] += each.x[block] * values_in(each.x)[first + c];
      }
      INDABA_UNROLL
      for (std::size_t c = 0; c < width.value; ++c) store(a[c * blocks], sums[c]);
    });
  }
}

/// Finds column k of L, L D and 1 / D from those before it, and takes its part of L⁻¹B out of the solution.
HWY_INLINE void factorise_column(RidgeRegression& regression, std::size_t k) {
  const std::size_t blocks = regression.blocks;
  const Block* a = &regression.a[k * blocks];
  Block* lower = regression.lower.data();
  Block* scaled = regression.scaled.data();
  Block* solution = regression.solution.data();
  for (std::size_t block = k / kLanes; block < blocks; ++block) {
    Lanes rest = a[block];
    for (std::size_t j = 0; j < k; ++j) rest -= lower[j * blocks + block] * values_in(scaled + j * blocks)[k];
    store(scaled[k * blocks + block], rest);
  }
  // Only rounding can take a pivot below the prior.
  const double inverse = 1 / (std::max(values_in(scaled + k * blocks)[k], 0.0) + regression.prior);
  values_in(regression.inverse_pivots.data())[k] = inverse;
  const double known = values_in(solution)[k];
  auto below = static_cast<LaneBits>(0xFE << k % kLanes);
  for (std::size_t block = k / kLanes; block < blocks; ++block, below = 0xFF) {
    const Lanes entries = only_where(flags_of(below), scaled[k * blocks + block] * inverse);
    store(lower[k * blocks + block], entries);
    store(solution[block], solution[block] - entries * known);
  }
}

/// d. θ = (A + λ I)⁻¹ B.
void solve(RidgeRegression& regression) {
  for (std::size_t block = 0; block < regression.blocks; ++block)
    store(regression.solution[block], regression.b[block]);
  for (std::size_t k = 0; k < regression.terms; ++k) factorise_column(regression, k);
  double* theta = values_in(regression.solution.data());
  for (std::size_t k = regression.terms; k-- > 0;) {
    const double* column = values_in(&regression.lower[k * regression.blocks]);
    double rest = theta[k] * values_in(regression.inverse_pivots.data())[k];
    for (std::size_t i = regression.terms; --i > k;) rest -= column[i] * theta[i];
    theta[k] = rest;
  }
}
