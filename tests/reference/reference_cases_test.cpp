// Holds the reference itself to numbers from an independent implementation.

#include <sstream>

#include <gtest/gtest.h>

#include "files/event_reader.hpp"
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

/// What each case's case.toml says.
Options options_of(const std::string& name) {
  Options options{.short_lookbacks = model::ExpertSettings{}.short_lookbacks,
                  .long_lookbacks = model::ExpertSettings{}.long_lookbacks};
  for (const auto rule : model::paper_rules()) options.rules.emplace_back(model::info(rule).name);
  options.clusters = {{"banks", {"BANK1", "BANK2", "BANK3", "BANK4", "BANK5"}},
                      {"mines", {"MINE1", "MINE2", "MINE3", "MINE4", "MINE5"}},
                      {"tech", {"TECH1", "TECH2"}}};
  if (name == "thin_5min")
    options.clusters.insert({{"thin", {"THIN1", "THIN2", "THIN3"}}, {"single", {"SHOP1"}}});
  if (name == "late_and_dead") options.size = 17;
  if (name == "cost_aware_daily" || name == "own_rules") {
    options.symbols = {"BANK1", "BANK3", "BANK4", "BANK5", "MINE1", "MINE2",
                       "MINE4", "MINE5", "SHOP1", "SHOP2", "SHOP4"};
  }
  options.cost_aware = name.starts_with("cost_aware") || name == "together";
  options.cost_bp = 8;
  if (name == "cost_aware_5min") {
    options.clusters = {{"banks", options.clusters.at("banks")}};
    std::tie(options.cost_bp, options.horizon, options.prior, options.memory_days, options.risk_aversion) =
        std::tuple{3, 3, 400, 5, 200};
  }
  if (name == "own_rules" || name == "together") {
    options.own_rules = {
        {"breakout", {"close > delay(ts_max(high, n), 1)", "close < delay(ts_min(low, n), 1)", "", {5, 20}}},
        {"dip", {"crosses_below(ema(close, n), sma(close, n2)) and volume > 0", "", "", {3, 8}, {8, 21}}},
        {"gap", {.score = "-(open / delay(close, 1) - 1) / stddev(returns, 20)"}},
        {"quiet_losers", {.score = "-rank(delta(close, n) / close) * rank(-close * volume / adv20)"}}};
  }
  if (name == "own_rules") {
    options.rules = {"rsi", "anticor"};
    options.short_lookbacks = {4, 10};
  }
  if (name == "together")
    std::tie(options.size, options.liquidity_days, options.rerank_days, options.prior) =
        std::tuple{12, 20, 63, 3000};
  if (name == "reranked") {
    std::tie(options.size, options.liquidity_days, options.rerank_days, options.stale_days,
             options.history_days) = std::tuple{9, 30, 21, 5, 120};
    options.rank_by_value = true;
    options.listings.emplace();
    for (auto row : test::read_csv(test::source_file("tests/data/reranked/members.csv"))) {
      options.listings->push_back({row["symbol"],
                                   market::parse_date(row["from"]).value_or(market::Date::min()),
                                   market::parse_date(row["to"]).value_or(market::Date::max())});
    }
  }
  return options;
}

class ReferenceCase : public testing::TestWithParam<std::string> {};

TEST_P(ReferenceCase, Conforms) {
  const Path folder = test::source_file("tests/data/" + GetParam());
  config::Config config;
  if (exists(folder / "bars.csv")) config.data.bars = folder / "bars.csv";
  if (exists(folder / "daily.csv")) config.data.daily = folder / "daily.csv";
  if (!exists(folder / "bars.csv")) config.data.daily = folder / "../churn_daily.csv";
  const Results results = run_model(options_of(GetParam()), events_of(config));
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
      charts[stock].push_back({close->quotes[stock].bar, close->quotes[stock].priced()});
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
