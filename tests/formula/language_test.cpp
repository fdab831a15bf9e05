// Expected values are worked by hand from docs/rules.md.

#include "evaluating.hpp"

namespace indaba::formula {

TEST(Language, OperatorsBindAndGroupAsDocumented) {
  const std::pair<const char*, double> cases[]{
      {"1 + 2 * x", 5},         {"-x ^ 2", -4},
      {"x ^ -1 ^ 2", 0.5},      {"x ^ 3 ^ 2", 512},
      {"8 - x - 1", 5},         {"8 / x / 2", 2},
      {"3 > x > 1", 0},         {"3 * -x", -6},
      {"not x > 3", 1},         {"!x || 1", 1},
      {"1 or x and 0", 1},      {"0 && 0 || x", 1},
      {"x ? 3 : 0 ? 4 : 5", 3}, {"0 ? 3 : x ? 4 : 5", 4},
      {"x ? 0 ? 6 : 7 : 8", 7}, {"x != 2", 0},
      {"x <= 2 == 1", 1},       {"- - x", 2},
      {".5 + 2. + 1E-1", 2.6},  {"n * n2", 15},
      {"NOT ABS (\n-X\t)", 0},  {"signedpower(-x, 2)", -4},
      {"min(x, 5)", 2},         {"(x+7)^0.5", 3},
  };
  for (const auto& [text, value] : cases) EXPECT_THAT(across(text, {2}), are({value})) << text;
}

TEST(Language, WhatIsNotFiniteIsUndefinedAndSoIsAllThatComesOfIt) {
  for (const char* text :
       {"1 / (x - 2)", "log(x - 2)", "sqrt(-x)", "exp(1000 * x)", "(-x) ^ 0.3",
        "y ^ 0",       "1 ^ y",      "0 and y",  "1 or y",        "not y",
        "y == y",      "y != 1",     "y <= 1",   "min(1, y)",     "max(y, 1)",
        "sign(y)",     "y ? 1 : 1",  "0 * y",    "1 / (1 / 0)",   "1 / (x * 1e300 * 1e300)"}) {
    EXPECT_THAT(across(text, {2}), are({kBlank})) << text;
  }
  EXPECT_THAT(across("x ? 7 : y", {1, 0}), are({7, kBlank}));
}

TEST(Language, RoundingIsATieAndNeverAPosition) {
  const Values near{0.1 + 0.2, 0.3 * (1 + 9e-10), 0.3 * (1 + 2e-9)};
  EXPECT_THAT(across("x == 0.3", near), are({1, 1, 0}));
  EXPECT_THAT(across("x > 0.3", near), are({0, 0, 1}));
  EXPECT_THAT(across("sign(x - 0.3) + sign(-0.3 + x)", near), are({0, 0, 2}));
  EXPECT_THAT(across("demean(x)", {0.1, 0.1, 0.1}), are({0, 0, 0}, 0));
  EXPECT_THAT(through_time("sign(delta(x, 1))", {0.3, 0.1 + 0.2}), are({kBlank, 0}));
  EXPECT_THAT(through_time("sum(x, 4)", {0.1, 0.7, -0.1, -0.7, 0.1}), are({kBlank, kBlank, kBlank, 0, 0}, 0));
}

TEST(Language, AWindowOfIdenticalValuesIsExactWhateverCameBefore) {
  for (const double value : {0.1, 1234.57, -1e-7}) {
    Values series{1e15, -3, 7e-9};
    series.resize(17, value);
    for (; series.size() > 10; series.pop_back()) {
      EXPECT_EQ(through_time("sma(x, 7)", series).back(), value);
      EXPECT_EQ(through_time("decay_linear(x, 7)", series).back(), value);
      EXPECT_EQ(through_time("sum(x, 7)", series).back(), 7 * value);
      EXPECT_EQ(through_time("stddev(x, 7)", series).back(), 0);
    }
    EXPECT_EQ(through_time("ema(x, 7)", Values(9, value)).back(), value);
  }
}

TEST(Language, FunctionsAcrossStocksLeaveOutTheUndefined) {
  const Values x{3, kBlank, -1, 3, 1};
  EXPECT_THAT(across("rank(x)", x), are({0.875, kBlank, 0.25, 0.875, 0.5}));
  EXPECT_THAT(across("demean(x)", x), are({1.5, kBlank, -2.5, 1.5, -0.5}));
  EXPECT_THAT(across("scale(x, 2)", x), are({0.75, kBlank, -0.25, 0.75, 0.25}));
  EXPECT_THAT(across("zscore(x)", {1, 5, kBlank}), are({-1, 1, kBlank}));
  EXPECT_THAT(across("zscore(x)", {4, 4}), are({kBlank, kBlank}));
  EXPECT_THAT(across("scale(1)", x), are(Values(5, 0.2)));
}

TEST(Language, FunctionsThroughTime) {
  const Values x{1, 4, 2, 4, kBlank, 3, 3, 9};
  const auto windows = [](double third, double fourth, double last) {
    return are({kBlank, kBlank, third, fourth, kBlank, kBlank, kBlank, last});
  };
  EXPECT_THAT(through_time("sum(x, n)", x), windows(7, 10, 15));
  EXPECT_THAT(through_time("product(x, 3.9)", x), windows(8, 32, 81));
  EXPECT_THAT(through_time("decay_linear(x, 3)", x), windows(2.5, 20.0 / 6, 6));
  EXPECT_THAT(through_time("stddev(x, 3) ^ 2", x), windows(7.0 / 3, 4.0 / 3, 12));
  EXPECT_THAT(through_time("ts_max(x, 3) * 10 + ts_min(x, 3)", x), windows(41, 42, 93));
  EXPECT_THAT(through_time("ts_argmax(x, 3) * 10 + ts_argmin(x, 3)", x), windows(21, 12, 31));
  EXPECT_THAT(through_time("ts_rank(x, 3)", x), windows(2.0 / 3, 2.5 / 3, 1));
  EXPECT_THAT(through_time("delta(x, 2)", x), are({kBlank, kBlank, 1, 0, kBlank, -1, kBlank, 6}));
  EXPECT_THAT(through_time("ema(x, 3)", {kBlank, 1, 4, kBlank, 4, 5, kBlank, 8}),
              are({kBlank, kBlank, kBlank, kBlank, 3, 4, kBlank, 6}));
  EXPECT_THAT(through_time("crosses_above(x, 2) - crosses_below(x, 2)", x),
              are({kBlank, 1, 0, 1, kBlank, kBlank, 0, 0}));
}

TEST(Language, ASeriesThatHardlyMovesHasNoCovarianceAndNoCorrelation) {
  const Values x{1, 2, 6, 6 + 1e-7, 6};
  const Values y{2, 4, 3, 9, 1};
  EXPECT_EQ(through_time("covariance(x, y, 3)", x, y)[2], 0.5);
  EXPECT_NEAR(through_time("correlation(x, y, 3)", x, y)[2], 0.5 / std::sqrt(7), 1e-15);
  EXPECT_EQ(through_time("covariance(x, y, 3)", x, y)[4], 0);
  EXPECT_TRUE(std::isnan(through_time("correlation(x, y, 3)", x, y)[4]));
}

}  // namespace indaba::formula
