#include "stats/pbo.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include <fmt/core.h>
#include <Eigen/Core>

#include "base/error.hpp"

namespace indaba::stats {
namespace {

constexpr int kUsualBlocks = 16;
constexpr int kMostBlocks = 24;
constexpr double kMostSharpeRatios = 2e10;
constexpr double kTie = 1e-12;  // Sharpe ratios this close differ by rounding alone.
constexpr std::size_t kLogitBinsEachSide = 10;
constexpr std::size_t kSharpePairsKept = 1000;
constexpr std::size_t kChoicesBetweenReports = 1024;

double choices_of(int blocks) {
  double choices = 1;
  for (int taken = 1; taken <= blocks / 2; ++taken) choices = choices * (blocks - taken + 1) / taken;
  return choices;
}

/// Every trial's moments over some blocks. Squares are about the mean, so a constant trial's are exactly 0.
struct BlockMoments {
  Eigen::ArrayXd mean;
  Eigen::ArrayXd squares;
};

/// Walks every way to deal the blocks into two halves. Deals that start alike share their partial moments, so
/// one costs O(trials).
class Dealer {
 public:
  Dealer(const Matrix& profits, int blocks, const OnProgress& on_progress)
      : block_rows_(profits.rows() / blocks), half_(blocks / 2), on_progress_(on_progress) {
    const auto trials = static_cast<Eigen::Index>(profits.columns());
    const BlockMoments none{Eigen::ArrayXd::Zero(trials), Eigen::ArrayXd::Zero(trials)};
    blocks_.assign(blocks, none);
    for (auto& hand : hands_) hand.assign(half_ + 1, none);
    std::size_t row = profits.rows() % blocks;
    for (auto& block : blocks_) {
      std::vector<Summary> summaries(trials);
      for (const auto end = row + block_rows_; row < end; ++row) {
        for (Eigen::Index trial = 0; trial < trials; ++trial) summaries[trial].add(profits(row, trial));
      }
      for (Eigen::Index trial = 0; trial < trials; ++trial) {
        block.mean[trial] = summaries[trial].mean();
        block.squares[trial] = summaries[trial].squares();
      }
    }
    // The first block stays in one hand, and each deal is judged both ways round.
    take(0, 0, 0);
    deal(1, 0);
  }

  std::vector<double> logits;
  std::vector<SharpePair> pairs;

 private:
  void take(int hand, int held, int block) {
    const auto &before = hands_[hand][held], &added = blocks_[block];
    auto& after = hands_[hand][held + 1];
    const double share = 1.0 / (held + 1), weight = static_cast<double>(block_rows_) * held * share;
    after.mean = before.mean + (added.mean - before.mean) * share;
    after.squares = before.squares + added.squares + (added.mean - before.mean).square() * weight;
  }

  void deal(int left, int right) {
    if (left < half_) {
      take(0, left, left + right);
      deal(left + 1, right);
    }
    if (right < half_) {
      take(1, right, left + right);
      deal(left, right + 1);
    }
    if (left < half_ || right < half_) return;
    const auto degrees = static_cast<double>(block_rows_ * half_ - 1);
    for (const int hand : {0, 1}) {
      const auto& [mean, squares] = hands_[hand].back();
      sharpes_[hand] = mean * (degrees / squares).sqrt();
      sharpes_[hand] = (squares > 0).select(sharpes_[hand], 0);
    }
    judge(sharpes_[0], sharpes_[1]);
    judge(sharpes_[1], sharpes_[0]);
    if (on_progress_ && logits.size() % kChoicesBetweenReports == 0) {
      on_progress_(static_cast<double>(logits.size()) / choices_of(2 * half_));
    }
  }

  static double slack(double sharpe) { return kTie * (1 + std::abs(sharpe)); }

  void judge(const Eigen::ArrayXd& in_sample, const Eigen::ArrayXd& out_of_sample) {
    const double highest = in_sample.maxCoeff(), enough = highest - slack(highest);
    Eigen::Index best = 0;
    while (in_sample[best] < enough) ++best;
    const double outcome = out_of_sample[best];
    const auto worse = (out_of_sample < outcome - slack(outcome)).count();
    const auto no_better = (out_of_sample <= outcome + slack(outcome)).count();
    const double rank = static_cast<double>(worse + no_better + 1) / 2;
    logits.push_back(std::log(rank / (static_cast<double>(in_sample.size() + 1) - rank)));
    pairs.push_back({highest, outcome});
  }

  std::size_t block_rows_;
  int half_;
  const OnProgress& on_progress_;
  std::vector<BlockMoments> blocks_;
  std::array<std::vector<BlockMoments>, 2> hands_;  // By the number of blocks held.
  std::array<Eigen::ArrayXd, 2> sharpes_;
};

/// Bins hold their upper edge, and one ends at 0, so those to its left add up to the PBO.
Histogram logit_histogram(const std::vector<double>& logits, std::size_t trials) {
  const double reach = std::log(static_cast<double>(trials));
  constexpr auto kSide = static_cast<double>(kLogitBinsEachSide);
  Histogram result{-reach, reach / kSide, std::vector<std::size_t>(2 * kLogitBinsEachSide)};
  for (const double logit : logits) {
    const double bin = std::ceil(logit / result.bin_width) + kSide - 1;
    ++result.counts[static_cast<std::size_t>(std::clamp(bin, 0.0, 2 * kSide - 1))];
  }
  return result;
}

std::optional<NotTestable> fault_in_trials(const Matrix& profits) {
  const auto trials = summarise_trials(profits);
  if (!trials) return NotTestable{trials.reason()};
  if (std::ranges::none_of(*trials, &Summary::varies)) return NotTestable{"every trial is constant"};
  for (std::size_t row = 0; row < profits.rows(); ++row) {
    if (Summary(profits.row(row)).varies()) return std::nullopt;
  }
  return NotTestable{"all the trials are the same, so there is nothing to choose"};
}

}  // namespace

void check_pbo_request(int blocks, std::size_t trials) {
  if (blocks > kMostBlocks) {
    throw InputError(
        fmt::format("{} blocks make too many choices; the limit is {} blocks", blocks, kMostBlocks));
  }
  if (blocks < 0 || blocks % 2 != 0) {
    throw InputError(fmt::format("the number of blocks must be even and positive, not {}", blocks));
  }
  if (choices_of(blocks) * static_cast<double>(trials) > kMostSharpeRatios) {
    throw InputError(
        fmt::format("{} blocks make {} choices among {} trials; the limit on their product is {}", blocks,
                    choices_of(blocks), trials, kMostSharpeRatios));
  }
}

Testable<Overfitting> overfitting(const Matrix& profits, int blocks, const OnProgress& on_progress) {
  const std::size_t periods = profits.rows(), trials = profits.columns();
  if (blocks == 0) blocks = static_cast<int>(std::clamp<std::size_t>(periods / 4 * 2, 2, kUsualBlocks));
  check_pbo_request(blocks, trials);
  if (trials < 2) return NotTestable{fmt::format("it takes two trials to choose from, not {}", trials)};
  if (periods / blocks < 2) {
    return NotTestable{fmt::format("the series are too short: {} blocks need {} periods, not {}", blocks,
                                   2 * blocks, periods)};
  }
  if (const auto fault = fault_in_trials(profits)) return *fault;

  const Dealer dealt(profits, blocks, on_progress);
  const auto share = [&dealt](std::ptrdiff_t count) {
    return static_cast<double>(count) / static_cast<double>(dealt.logits.size());
  };
  Overfitting result{trials, periods - periods % blocks, blocks, dealt.logits.size()};
  result.pbo = share(std::ranges::count_if(dealt.logits, [](double logit) { return logit <= 0; }));
  result.loss_share =
      share(std::ranges::count_if(dealt.pairs, [](SharpePair pair) { return pair.out_of_sample < -kTie; }));
  result.logits = logit_histogram(dealt.logits, trials);
  for (const auto index : spread_indices(result.choices, kSharpePairsKept)) {
    result.sharpe_pairs.push_back(dealt.pairs[index]);
  }
  return result;
}

}  // namespace indaba::stats
