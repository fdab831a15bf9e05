// Holds the evaluator to the reference model on random formulas. A failure names its seed and formula. To
// search further, set INDABA_SEEDS to a multiple of the usual number of seeds, such as 100.

#include <cstdlib>
#include <random>

#include "evaluating.hpp"
#include "reference/plain_formulas.hpp"

namespace indaba::formula {
namespace {

class RandomFormulas {
 public:
  explicit RandomFormulas(unsigned seed) : random_(seed) {}

  /// In a pattern, each # stands for a formula and each @ for a window.
  std::string formula(int depth) {
    if (depth == 0 || below(8) == 0) {
      return one_of({"open", "high", "low", "close", "close", "volume", "returns", "adv3", "news", "news",
                     "0.1", "2", "n"});
    }
    std::string text;
    for (const char letter : one_of({"(# + #)",
                                     "(# - #)",
                                     "(# * #)",
                                     "(# / #)",
                                     "-#",
                                     "(#) ^ 2",
                                     "abs(#) ^ -0.3",
                                     "(# < #)",
                                     "(# <= #)",
                                     "(# > #)",
                                     "(# >= #)",
                                     "(# == #)",
                                     "(# != #)",
                                     "(# and #)",
                                     "(# || #)",
                                     "(not #)",
                                     "(# ? # : #)",
                                     "abs(#)",
                                     "sign(#)",
                                     "log(#)",
                                     "exp(-abs(#) / 1e4)",
                                     "sqrt(#)",
                                     "min(#, #)",
                                     "max(#, #)",
                                     "signedpower(#, 1.5)",
                                     "rank(#)",
                                     "demean(#)",
                                     "zscore(#)",
                                     "scale(#)",
                                     "scale(#, #)",
                                     "delay(#, @ - 1)",
                                     "delta(#, @ - 1)",
                                     "sum(#, @)",
                                     "product(#, 2)",
                                     "sma(#, @ - 1)",
                                     "ema(#, @ - 1)",
                                     "decay_linear(#, @)",
                                     "stddev(#, @)",
                                     "ts_min(#, @)",
                                     "ts_max(#, @)",
                                     "ts_argmin(#, @)",
                                     "ts_argmax(#, @)",
                                     "ts_rank(#, @)",
                                     "covariance(#, #, @)",
                                     "correlation(#, #, @)",
                                     "crosses_above(#, #)",
                                     "crosses_below(#, #)"})) {
      text += letter == '#'   ? formula(depth - 1)
              : letter == '@' ? one_of({"2", "3", "n", "n2", "n * 1.5"})
                              : std::string{letter};
    }
    return parts_.emplace_back(text);
  }

  /// Every call and operation made so far, each after those within it.
  const std::vector<std::string>& parts() const { return parts_; }

  /// Prices move by a few cents or not at all, so that ties are common. Some stocks list late.
  reference::Candle next_candle(const reference::Chart& chart) {
    const bool priced = !chart.empty() && chart.back().priced;
    reference::Candle candle{.priced = priced || below(3) > 0};
    if (!chart.empty()) candle.signals = chart.back().signals;
    if (below(3) == 0) candle.signals["news"] = (below(41) - 20) / 10;
    if (!candle.priced) return candle;
    const double last = priced ? chart.back().bar.close : 20 + below(900) / 100;
    const double open = std::round(last * 100) + below(5) - 2;
    const double close = open + below(7) - 3;
    const market::Bar bar{open / 100, (std::max(open, close) + below(3)) / 100,
                          (std::min(open, close) - below(3)) / 100, close / 100, 100 * below(50)};
    candle.bar = below(4) == 0 ? market::Bar::flat(last) : bar;
    return candle;
  }

  double below(unsigned limit) { return static_cast<double>(random_() % limit); }

 private:
  std::string one_of(std::initializer_list<const char*> texts) {
    return texts.begin()[random_() % texts.size()];
  }

  std::mt19937 random_;
  std::vector<std::string> parts_;
};

/// One formula and all its parts, in the product and in the reference.
class BothWays {
 public:
  BothWays(std::vector<std::string> parts, std::size_t stocks, int history, base::InstructionSet set)
      : parts_(std::move(parts)), history_(history), run_(stocks), seen_(stocks) {
    Graph graph({"news"});
    for (const auto& part : parts_) nodes_.push_back(graph.add({part, ""}, kLookbacks));
    evaluator_.emplace(graph, stocks, history, set);
    start_afresh();
  }

  void adjust(const market::Adjustment& action) {
    evaluator_->adjust(action.stock, action.price_factor, action.split);
    reference::adjust(run_[action.stock], action);
    start_afresh();
  }

  void step(RandomFormulas& random) {
    std::vector<market::Bar> bars;
    Values signals;
    for (std::size_t stock = 0; stock < run_.size(); ++stock) {
      const auto& candle = run_[stock].emplace_back(random.next_candle(run_[stock]));
      seen_[stock].push_back(candle);
      bars.push_back(candle.bar);
      signals.push_back(candle.signals.empty() ? kBlank : candle.signals.at("news"));
    }
    evaluator_->step(bars, signals);
  }

  /// False if there is no point in going on. Where terms cancel, the language lets a sum leave a rounding
  /// error in place of 0, and what is then made of its sign or its inverse is anyone's guess.
  bool compare() {
    for (std::size_t part = 0; part < parts_.size(); ++part) {
      for (std::size_t stock = 0; stock < run_.size(); ++stock) {
        const double want = lines_[part][stock](static_cast<int>(seen_[stock].size()));
        const double got = evaluator_->values(nodes_[part])[stock];
        defined_ += part + 1 == parts_.size() && !std::isnan(want) ? 1 : 0;
        if (std::isnan(want) ? std::isnan(got) : std::abs(got - want) <= 1e-7 * std::abs(want)) continue;
        EXPECT_NEAR(got, want, 1e-9) << parts_[part] << " at bar " << run_[stock].size() << " of stock "
                                     << stock;
        EXPECT_THAT(parts_[part], testing::ContainsRegex(
                                      "^(sum|sma|ema|decay_linear|covariance|correlation|demean|zscore)"));
        return false;
      }
    }
    return true;
  }

  /// How many values of the whole formula were.
  int defined() const { return defined_; }

 private:
  static constexpr Lookbacks kLookbacks{4, 7};

  void start_afresh() {
    for (std::size_t stock = 0; stock < run_.size(); ++stock)
      seen_[stock] = reference::last_bars(run_[stock], history_);
    lines_.clear();
    for (const auto& part : parts_) {
      lines_.push_back(
          reference::formula_lines(reference::parse_formula(part), kLookbacks.n, kLookbacks.n2, seen_));
    }
  }

  std::vector<std::string> parts_;
  int history_;
  std::vector<NodeId> nodes_;
  std::optional<Evaluator> evaluator_;
  std::vector<reference::Chart> run_;
  std::vector<reference::Chart> seen_;  // Since the formulas last started afresh.
  std::vector<std::vector<reference::Line>> lines_;
  int defined_ = 0;
};

/// Whether the case was compared to its end, and had values to compare.
bool is_telling(unsigned seed) {
  SCOPED_TRACE("seed " + std::to_string(seed));
  RandomFormulas random(seed);
  random.formula(3);
  const auto sets = base::available_instruction_sets();
  BothWays both(random.parts(), seed % 20 == 0 ? 43 : 1 + seed % 9, seed % 3 == 0 ? 6 : 300,
                sets[seed / 3 % sets.size()]);
  for (int bar = 1; bar <= 36; ++bar) {
    if (bar == 22) both.adjust({.split = 3, .price_factor = 1.0 / 3});
    if (bar == 29) both.adjust({.dividend = 0.2, .price_factor = 0.97});
    both.step(random);
    if (!both.compare()) return false;
  }
  return both.defined() >= 20;
}

}  // namespace

TEST(RandomFormulas, AgreeWithTheReferenceOnDecimalPricesWithSplitsAndSignals) {
  const char* times = std::getenv("INDABA_SEEDS");
  const unsigned seeds = 400 * (times != nullptr ? std::stoi(times) : 1);
  unsigned telling = 0;
  for (unsigned seed = 1; seed <= seeds; ++seed) telling += is_telling(seed) ? 1 : 0;
  EXPECT_GT(telling, seeds * 2 / 3) << "formulas that are undefined agree too easily";
}

}  // namespace indaba::formula
