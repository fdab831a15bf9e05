#include "stats/pbo.hpp"

#include <bit>
#include <numeric>

#include <gmock/gmock.h>

#include "series.hpp"
#include "stats/deflated_sharpe.hpp"
#include "support/expect.hpp"
#include "support/property.hpp"

namespace indaba::stats {
namespace {

using testing::HasSubstr;

Matrix reference_trials(const std::string& name) {
  const auto rows = test::read_csv(test::source_file("tests/stats/data/" + name));
  std::vector<std::vector<double>> columns(rows.front().size());
  for (std::size_t trial = 0; trial < columns.size(); ++trial) {
    columns[trial] = test::numbers_in(rows, "t" + std::to_string(trial));
  }
  return Matrix::of_columns(columns);
}

TEST(Pbo, MatchesTheReferenceExactly) {
  const auto noise = reference_trials("trials_noise.csv"), edge = reference_trials("trials_one_edge.csv");
  EXPECT_EQ(overfitting(noise, 8)->pbo, 0.6571428571428571);
  EXPECT_EQ(overfitting(noise, 16)->pbo, 0.6538461538461539);
  EXPECT_EQ(overfitting(edge, 8)->pbo, 0.0);
  EXPECT_EQ(overfitting(edge)->pbo, 0.0008547008547008547);
}

/// On whole numbers, sign(S) S^2 / (n Q - S^2) orders Sharpe ratios as they do, and makes ties exact.
std::vector<double> exact_scores(const Matrix& profits, int blocks, unsigned chosen) {
  const std::size_t rows = profits.rows() / blocks, dropped = profits.rows() % blocks;
  std::vector<double> scores;
  for (std::size_t trial = 0; trial < profits.columns(); ++trial) {
    double count = 0, sum = 0, squares = 0;
    for (std::size_t row = dropped; row < profits.rows(); ++row) {
      if ((chosen >> (row - dropped) / rows & 1) == 0) continue;
      ++count;
      sum += profits(row, trial);
      squares += profits(row, trial) * profits(row, trial);
    }
    const double spread = count * squares - sum * sum;
    scores.push_back(spread == 0 ? 0 : sum * std::abs(sum) / spread);
  }
  return scores;
}

TEST(Pbo, AgreesWithTheDefinitionThroughTiesAndConstants) {
  EXPECT_TRUE(test::holds([] {
    const int blocks = 2 * *rc::gen::inRange(1, 4);
    Matrix profits(2 * blocks + *rc::gen::inRange(0, 9), *rc::gen::inRange(2, 7));
    base::Random random(*rc::gen::arbitrary<std::uint64_t>());
    for (std::size_t row = 0; row < profits.rows(); ++row) {
      for (std::size_t trial = 0; trial < profits.columns(); ++trial) {
        profits(row, trial) = static_cast<double>(random.below(3)) - 1;
      }
    }
    double choices = 0, overfit = 0, losses = 0;
    for (unsigned chosen = 0; chosen < 1U << blocks; ++chosen) {
      if (std::popcount(chosen) != blocks / 2) continue;
      const auto in = exact_scores(profits, blocks, chosen), out = exact_scores(profits, blocks, ~chosen);
      const double outcome = out[std::ranges::max_element(in) - in.begin()];
      double rank = 0.5;
      for (const double score : out) rank += score < outcome ? 1 : score == outcome ? 0.5 : 0;
      ++choices;
      overfit += rank / static_cast<double>(out.size() + 1) <= 0.5 ? 1 : 0;
      losses += outcome < 0 ? 1 : 0;
    }
    const auto result = overfitting(profits, blocks);
    RC_ASSERT(result->pbo == overfit / choices);
    RC_ASSERT(result->loss_share == losses / choices);
    const auto& counts = result->logits.counts;
    RC_ASSERT(std::accumulate(counts.begin(), counts.begin() + std::ssize(counts) / 2, 0.0) == overfit);
  }));
}

TEST(Pbo, TakesAsManyBlocksAsLeaveTwoRows) {
  EXPECT_EQ(overfitting(test::normal_matrix(23, 3, 1))->blocks, 10);
  EXPECT_EQ(overfitting(test::normal_matrix(23, 3, 1))->periods, 20);
  EXPECT_EQ(overfitting(test::normal_matrix(99, 3, 1))->choices, 12'870);
}

TEST(Pbo, SaysWhyAMatrixCannotBeTested) {
  EXPECT_THAT(overfitting(test::normal_matrix(3, 3, 1)).reason(), HasSubstr("too short"));
  EXPECT_THAT(overfitting(test::normal_matrix(31, 3, 1), 16).reason(), HasSubstr("need 32 periods, not 31"));
  EXPECT_THAT(overfitting(test::normal_matrix(40, 1, 1)).reason(), HasSubstr("two trials"));
  EXPECT_EQ(overfitting(Matrix(40, 3)).reason(), "every trial is constant");
  EXPECT_THAT(overfitting(Matrix::of_columns({{1, 2, 3, 5}, {1, 2, 3, 5}})).reason(), HasSubstr("the same"));
  auto profits = test::normal_matrix(40, 3, 1);
  profits(4, 1) = HUGE_VAL;
  EXPECT_THAT(overfitting(profits).reason(), HasSubstr("period 5 of trial 2"));
}

TEST(Pbo, RefusesOddOrEndlessRequests) {
  EXPECT_THAT(test::input_error_of([] { check_pbo_request(64, 2); }), HasSubstr("the limit is 24 blocks"));
  EXPECT_THAT(test::input_error_of([] { check_pbo_request(7, 2); }), HasSubstr("even"));
  EXPECT_THAT(test::input_error_of([] { check_pbo_request(24, 50'000); }), HasSubstr("the limit on"));
}

TEST(DeflatedSharpe, MatchesItsAuthorsExample) {
  // Five years of 250 days; an annual ratio of 2.5, the best of 100 whose annual ratios have variance 1/2.
  const auto deflated = deflated_sharpe({2.5 / std::sqrt(250), -3, 10, 1250, 100, 0.5 / 250});
  EXPECT_NEAR(deflated->expected_best, 0.1132, 5e-5);
  EXPECT_NEAR(deflated->probability, 0.9004, 5e-5);
}

TEST(DeflatedSharpe, TakesItsMomentsFromTheWinner) {
  // Mean 1, sample deviation 2, and central moments 3, 6 and 21.
  const std::vector<double> profits{0, 0, 0, 4}, sharpes{0.5, 0.1};
  EXPECT_NEAR(deflated_sharpe(profits, sharpes)->probability,
              deflated_sharpe({0.5, 6 / std::pow(3, 1.5), 21.0 / 9, 4, 2, 0.08})->probability, 1e-12);
  EXPECT_FALSE(deflated_sharpe(std::vector(9, 1.0), sharpes));
}

}  // namespace
}  // namespace indaba::stats
