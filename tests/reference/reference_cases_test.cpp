// Holds the reference itself to numbers from an independent implementation.

#include <sstream>

#include <gtest/gtest.h>

#include "files/event_reader.hpp"
#include "files/symbols.hpp"
#include "reference/options_of.hpp"
#include "reference/plain_formulas.hpp"
#include "reference/plain_model.hpp"
#include "support/files.hpp"

namespace indaba::reference {
namespace {

using Path = std::filesystem::path;

std::vector<market::Event> events_of(const config::Config& config) {
  const auto calendar = config::load_calendar(config.market);
  files::EventReader reader(config, calendar);
  std::vector<market::Event> events;
  while (reader.read(events)) {
  }
  return events;
}

void expect_same_steps(const Results& got, const Path& expected) {
  const auto pnl = test::read_csv(expected / "pnl.csv");
  const auto controls = test::read_csv(expected / "controls.csv");
  ASSERT_EQ(got.steps.size(), pnl.size());
  double fitted_error = 0;
  double fitted_cost = 0;
  for (std::size_t i = 0; i < pnl.size(); ++i) {
    const Entry& step = got.steps[i];
    SCOPED_TRACE(pnl[i].at("time"));
    ASSERT_EQ(step.kind, pnl[i].at("step"));
    ASSERT_NEAR(step.gross, std::stod(pnl[i].at("gross")), 1e-8);
    ASSERT_NEAR(step.look_ahead, std::stod(pnl[i].at("look_ahead")), 1e-8);
    const double cost = std::stod(pnl[i].at("cost"));
    if (step.cost_is_fitted) {
      fitted_error += std::abs(step.cost.total() - cost);
      fitted_cost += cost;
    } else {
      ASSERT_NEAR(step.cost.total(), cost, 1e-8);
    }
    for (Stock stock = 0; i < controls.size() && stock < step.weights.size(); ++stock) {
      const std::string name = stock < got.symbols.size() ? got.symbols[stock] : "CASH";
      ASSERT_NEAR(step.weights[stock], controls[i].contains(name) ? std::stod(controls[i].at(name)) : 0, 1e-6)
          << name;
    }
  }
  EXPECT_LE(fitted_error, 0.002 * fitted_cost);
}

void expect_same_experts(const Results& got, const Path& expected) {
  const auto experts = test::read_csv(expected / "experts.csv");
  ASSERT_EQ(got.expert_wealth.size(), experts.size());
  for (const auto& row : experts) {
    const ExpertName name{row.at("rule"), row.at("cluster"), std::stoi(row.at("n1")),
                          std::stoi(row.at("n2"))};
    ASSERT_NEAR(got.expert_wealth.at(name), std::stod(row.at("wealth")), 1e-7)
        << testing::PrintToString(name);
  }
}

class ReferenceCase : public testing::TestWithParam<std::string> {};

TEST_P(ReferenceCase, Conforms) {
  const Path folder = test::source_file("tests/data/" + GetParam());
  const auto config = files::with_plain_symbols(config::load(folder / "case.toml"));
  const Results results = run_model(options_of(config::engine_settings(config).model), events_of(config));
  expect_same_steps(results, folder / "expected");
  expect_same_experts(results, folder / "expected");
}

INSTANTIATE_TEST_SUITE_P(Synthetic, ReferenceCase,
                         testing::Values("thin_5min", "cost_aware_daily", "cost_aware_5min", "late_and_dead",
                                         "reranked", "own_rules", "together"),
                         [](const auto& test) { return test.param; });

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  std::istringstream in(text);
  for (std::string part; std::getline(in, part, separator);) parts.push_back(part);
  return parts;
}

TEST(ReferenceFormulas, Conform) {
  const Path folder = test::source_file("tests/data/formulas");
  const auto events = events_of(config::load({}, {"data.daily=" + (folder / "daily.csv").string()}));
  const auto& symbols = std::get<market::StreamStart>(events.front()).symbols;
  std::vector<Chart> charts(symbols.size());
  std::map<std::string, int> bar_on;
  for (const auto& event : events) {
    if (const auto* open = std::get_if<market::DayOpen>(&event))
      bar_on[market::format_date(open->session.date)] = static_cast<int>(charts[0].size()) + 1;
    const auto* close = std::get_if<market::DayClose>(&event);
    for (Stock stock = 0; close != nullptr && stock < charts.size(); ++stock)
      charts[stock].push_back({close->stock_bars[stock].bar, close->stock_bars[stock].priced()});
  }

  const auto formulas = split(test::read_file(folder / "formulas.txt"), '\n');
  const auto rows = split(test::read_file(folder / "expected.csv"), '\n');
  ASSERT_EQ(formulas.size(), 30);
  for (std::size_t column = 0; column < formulas.size(); ++column) {
    const auto lines = formula_lines(parse_formula(formulas[column]), 0, 0, charts);
    for (const std::string& row : std::span{rows}.subspan(1)) {
      const auto cells = split(row + ",", ',');
      const double got =
          lines.at(std::ranges::find(symbols, cells[1]) - symbols.begin())(bar_on.at(cells[0]));
      const std::string& cell = cells.at(column + 2);
      const double want = cell.empty() ? kUndefined : std::stod(cell);
      ASSERT_TRUE(defined(want) ? std::abs(got - want) <= 1e-9 * (1 + std::abs(want)) : !defined(got))
          << formulas[column] << " on " << cells[0] << " for " << cells[1] << ": " << got << ", not " << want;
    }
  }
}

}  // namespace
}  // namespace indaba::reference
