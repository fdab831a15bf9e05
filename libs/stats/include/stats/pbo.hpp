#pragma once

// The probability of backtest overfitting, by the combinatorially symmetric cross-validation of Bailey,
// Borwein, López de Prado and Zhu.

#include <vector>

#include "stats/descriptive.hpp"
#include "stats/for_each.hpp"
#include "stats/matrix.hpp"
#include "stats/testable.hpp"

namespace indaba::stats {

/// The Sharpe ratios, per period, of the trial that was best on one choice of blocks.
struct SharpePair {
  double in_sample = 0;
  double out_of_sample = 0;
};

struct Overfitting {
  std::size_t trials = 0;
  std::size_t periods = 0;  ///< Those used.
  int blocks = 0;
  std::size_t choices = 0;
  double pbo = 0;
  double loss_share = 0;  ///< Of the choices whose best trial loses out of sample.
  Histogram logits;
  std::vector<SharpePair> sharpe_pairs;  ///< Of at most 1,000 choices, evenly spread.
};

/// Throws InputError if `blocks` is neither 0 nor even, or if the work would take hours.
void check_pbo_request(int blocks, std::size_t trials);

/// `profits` has a row for each period and a column for each trial. With `blocks` 0 it takes 16, or as many
/// as leave two rows a block. Throws as check_pbo_request.
Testable<Overfitting> overfitting(const Matrix& profits, int blocks = 0, const OnProgress& on_progress = {});

}  // namespace indaba::stats
