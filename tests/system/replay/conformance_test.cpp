// Holds the real program against numbers from an independent implementation, on every instruction set.

#include <cmath>

#include <gtest/gtest.h>

#include "model/settings.hpp"
#include "support/process.hpp"
#include "support/study.hpp"

namespace indaba {
namespace {

using Path = std::filesystem::path;
using test::read_csv;

double number(const test::CsvRow& row, const std::string& column) { return std::stod(row.at(column)); }

/// A close goes by its date alone, as the JSE's past early closes are not all on record.
std::string step_of(const test::CsvRow& row) {
  return row.at("step") + " " + (row.at("step") == "bar" ? row.at("time") : row.at("time").substr(0, 10));
}

void expect_same_pnl(const Path& run, const Path& expected) {
  constexpr int kGarchBars = 15;  // Their cost depends on an optimiser, so only its total error is bounded.
  const auto got = read_csv(run / "pnl.csv");
  const auto want = read_csv(expected / "pnl.csv");
  ASSERT_EQ(got.size(), want.size());
  int bar = 0;
  double fitted_error = 0;
  double fitted_cost = 0;
  double wealth = 1;
  double wealth_net = 1;
  for (std::size_t i = 0; i < got.size(); ++i) {
    const std::string step = step_of(want[i]);
    ASSERT_EQ(step_of(got[i]), step);
    const double gross = number(got[i], "gross");
    const double cost = number(got[i], "cost");
    ASSERT_NEAR(gross, number(want[i], "gross"), 1e-8) << step;
    ASSERT_NEAR(number(got[i], "look_ahead"), number(want[i], "look_ahead"), 1e-8) << step;
    bar = step.starts_with("bar") ? bar + 1 : 0;
    if (bar > 0 && bar <= kGarchBars) {
      fitted_error += std::abs(cost - number(want[i], "cost"));
      fitted_cost += number(want[i], "cost");
    } else {
      ASSERT_NEAR(cost, number(want[i], "cost"), 1e-8) << step;
    }
    ASSERT_NEAR(number(got[i], "net"), gross - cost, 1e-8) << step;
    ASSERT_NEAR(number(got[i], "wealth"), wealth *= 1 + gross, 1e-8) << step;
    ASSERT_NEAR(number(got[i], "wealth_net"), wealth_net *= 1 + gross - cost, 1e-8) << step;
  }
  EXPECT_LE(fitted_error, 0.002 * fitted_cost);
}

void expect_same_controls(const Path& run, const Path& expected) {
  const auto got = read_csv(run / "controls.csv");
  const auto want = read_csv(expected / "controls.csv");
  ASSERT_GE(got.size(), want.size());
  for (std::size_t i = 0; i < want.size(); ++i) {
    for (const auto& [column, value] : want[i]) {
      if (column == "time" || column == "step") continue;
      ASSERT_NEAR(number(got[i], column), std::stod(value), 1e-6) << step_of(want[i]) << " " << column;
    }
  }
}

void expect_same_experts(const Path& run, const Path& expected) {
  const auto wealth_in = [](const Path& folder) {
    std::map<std::string, double> wealth;
    for (const auto& row : read_csv(folder / "experts.csv")) {
      wealth[row.at("rule") + " " + row.at("cluster") + " " + row.at("n1") + " " + row.at("n2")] =
          number(row, "wealth");
    }
    return wealth;
  };
  const auto got = wealth_in(run);
  const auto want = wealth_in(expected);
  ASSERT_EQ(got.size(), want.size());
  for (const auto& [expert, wealth] : want) ASSERT_NEAR(got.at(expert), wealth, 1e-7) << expert;
}

class Conformance : public testing::TestWithParam<std::string> {};

TEST_P(Conformance, HoldsOnEveryInstructionSet) {
  const Path synthetic = test::source_file("tests/data/" + GetParam());
  const auto folder =
      std::filesystem::exists(synthetic) ? synthetic : test::outside_file("conformance/" + GetParam());
  if (!folder) GTEST_SKIP() << "the real market data is absent";
  const test::TempDir out;
  const auto sets = model::available_instruction_sets();
  const Path first = out / std::string{name_of(sets.front())};
  for (const auto set : sets) {
    const std::string name{name_of(set)};
    const auto outcome =
        test::run({"indaba", "replay", "--config", *folder / "case.toml", "--out", out / name},
                  {"INDABA_INSTRUCTION_SET=" + name});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_EQ(test::first_difference(out / name, first), "") << name;
  }
  expect_same_experts(first, *folder / "expected");
  expect_same_controls(first, *folder / "expected");
  expect_same_pnl(first, *folder / "expected");
}

INSTANTIATE_TEST_SUITE_P(Cases, Conformance,
                         testing::Values("thin_5min", "cost_aware_daily", "cost_aware_5min", "late_and_dead",
                                         "reranked", "own_rules", "together", "jse_daily", "options",
                                         "us_5min"),
                         [](const auto& test) { return test.param; });

}  // namespace
}  // namespace indaba
