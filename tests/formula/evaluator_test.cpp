#include <algorithm>
#include <cstring>
#include <numeric>
#include <random>

#include "evaluating.hpp"

namespace indaba::formula {
namespace {

using Bars = std::vector<market::Bar>;

/// Between them they use every operation.
const std::vector<std::string> kFormulas{
    "rank(returns) - zscore(log(volume)) * scale(exp(-returns) ^ 1.5)",
    "close >= open or not high == low and low < open ? sma(close, 7) : min(sqrt(high), max(low, 9))",
    "correlation(close, volume, 6) + covariance(open, high, 4) / stddev(returns, 5)",
    "ts_rank(close, 9) + ts_argmax(high, 5) - ts_argmin(low, 8) + sign(delta(close, 3))",
    "product(1 + returns, 4) * decay_linear(demean(close), 6) + adv3",
};
const std::string kEndless = "ema(close, 5) - ema(volume, 3)";

/// Prices in cents, with many ties. The last stock lists late.
std::vector<Bars> random_bars(std::size_t count, std::size_t stocks) {
  std::mt19937 random(7);
  std::vector<Bars> bars(count, Bars(stocks));
  for (std::size_t bar = 0; bar < count; ++bar) {
    for (std::size_t stock = 0; stock < stocks - (bar < 5 ? 1 : 0); ++stock) {
      const auto cents = [&random] { return static_cast<double>(random() % 6) / 100; };
      const double open = 10 + cents();
      const double close = 10 + cents();
      bars[bar][stock] = {open, std::max(open, close) + cents(), std::min(open, close) - cents(), close,
                          1e4 * cents()};
    }
  }
  return bars;
}

struct Formulas {
  explicit Formulas(const std::vector<std::string>& texts) {
    for (const auto& text : texts) nodes.push_back(graph.add({text, ""}));
  }

  /// The values of every step.
  Values run(Evaluator& evaluator, std::span<const Bars> bars) const {
    Values all;
    for (const Bars& bar : bars) {
      evaluator.step(bar);
      for (const NodeId node : nodes) std::ranges::copy(evaluator.values(node), std::back_inserter(all));
    }
    return all;
  }

  Graph graph;
  std::vector<NodeId> nodes;
};

Formulas every_formula() {
  auto texts = kFormulas;
  texts.push_back(kEndless);
  return Formulas{texts};
}

bool same_bytes(const Values& a, const Values& b) {
  return a.size() == b.size() && std::memcmp(a.data(), b.data(), a.size() * sizeof(double)) == 0;
}

}  // namespace

TEST(Evaluator, EveryInstructionSetGivesTheSameBytesAndTakesTheOthersCheckpoints) {
  const Formulas formulas = every_formula();
  for (const std::size_t stocks : {3, 13, 70}) {
    const auto bars = random_bars(40, stocks);
    const auto before = std::span{bars}.first(17);
    const auto after = std::span{bars}.subspan(17);
    Evaluator whole(formulas.graph, stocks, 12);
    const Values early = formulas.run(whole, before);
    whole.adjust(1, 0.5, 2);
    std::string saved;
    auto writer = base::Archive::writing(saved);
    whole.archive(writer);
    const Values late = formulas.run(whole, after);
    ASSERT_GT(std::ranges::count_if(late, [](double value) { return !std::isnan(value); }), late.size() / 2);

    for (const auto set : base::available_instruction_sets()) {
      Evaluator fresh(formulas.graph, stocks, 12, set);
      EXPECT_TRUE(same_bytes(formulas.run(fresh, before), early)) << name_of(set);
      Evaluator restored(formulas.graph, stocks, 12, set);
      auto reader = base::Archive::reading(saved);
      restored.archive(reader);
      EXPECT_TRUE(same_bytes(formulas.run(restored, after), late)) << name_of(set);
    }
  }
}

TEST(Evaluator, ARestartLeavesNothingBehind) {
  const Formulas formulas = every_formula();
  const auto bars = random_bars(23, 9);
  Evaluator evaluator(formulas.graph, 9, 10);
  const Values first = formulas.run(evaluator, bars);
  evaluator.adjust(0, 0.5, 2);
  evaluator.restart();
  EXPECT_TRUE(same_bytes(formulas.run(evaluator, bars), first));
}

TEST(Evaluator, AfterASplitItIsAsIfTheRunHadBegunOnTheAdjustedHistory) {
  constexpr std::size_t kDay = 25;
  for (const Formulas& formulas : {Formulas{kFormulas}, Formulas{{kEndless}}, Formulas{{"close"}}}) {
    for (const int history : {4, 20, 300}) {
      auto bars = random_bars(40, 5);
      Evaluator split(formulas.graph, 5, history);
      formulas.run(split, std::span{bars}.first(kDay));
      split.adjust(2, 0.24, 4);

      const auto kept = std::span{bars}.first(kDay).last(std::min<std::size_t>(history, kDay));
      for (Bars& bar : kept) {
        auto& [open, high, low, close, volume] = bar[2];
        bar[2] = {open * 0.24, high * 0.24, low * 0.24, close * 0.24, volume * 4};
      }
      Evaluator fresh(formulas.graph, 5);
      formulas.run(fresh, kept);
      const auto rest = std::span{bars}.subspan(kDay);
      EXPECT_THAT(formulas.run(split, rest), are(formulas.run(fresh, rest), 1e-8)) << history;
    }
  }
}

TEST(Evaluator, RanksOfAnyNumberOfStocksFollowTheDefinition) {
  std::mt19937 random(3);
  const auto pick = [&random](int count) { return static_cast<double>(random() % count); };
  const std::function<double()> kinds[]{
      [&] { return pick(1'000'000) / 1e3 - 500; },
      [&] { return pick(4) - 1; },
      [&] { return pick(9) == 0    ? kBlank
                   : pick(50) == 0 ? -1e200
                                   : 1 + pick(40) * 3e-10; },
      [] { return kBlank; },
  };
  for (const std::size_t stocks : {1, 9, 40, 41, 500}) {
    for (const auto& draw : kinds) {
      Values x(stocks);
      std::ranges::generate(x, draw);
      Values expected;
      for (const double own : x) {
        double below = 0;
        double equal = 0;
        double count = 0;
        for (const double other : x) {
          const bool tie = std::abs(own - other) <= 1e-9 * std::max(std::abs(own), std::abs(other));
          equal += tie ? 1 : 0;
          below += !tie && other < own ? 1 : 0;
          count += std::isnan(other) ? 0 : 1;
        }
        expected.push_back(std::isnan(own) ? kBlank : (below + (equal + 1) / 2) / count);
      }
      EXPECT_THAT(across("rank(x)", x), are(expected, 0)) << stocks;
    }
  }
}

TEST(Evaluator, AStockHasNoValuesBeforeItsFirstPrice) {
  Graph graph({"news"});
  const NodeId node = graph.add({"rank(news) + volume", ""});
  Evaluator evaluator(graph, 2);
  evaluator.step(Bars{{}, market::Bar::flat(5)}, Values{2, 1});
  EXPECT_THAT(Values(evaluator.values(node).begin(), evaluator.values(node).end()), are({kBlank, 1}));
}

}  // namespace indaba::formula
