#include <gmock/gmock.h>

#include "analysis/verdict.hpp"
#include "base/random.hpp"
#include "solo_books.hpp"
#include "synthetic_run.hpp"

namespace indaba::analysis {
namespace {

using model::Book;
using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;

std::vector<market::StockBar> one_stock(double open, double close,
                                        market::Quality quality = market::Quality::traded) {
  return {
      {{.open = open, .high = std::max(open, close), .low = std::min(open, close), .close = close}, quality}};
}

/// One rule on one stock, at a cost of 1/16.
class OneRule : public testing::Test {
 protected:
  void open(std::vector<market::Adjustment> adjustments = {}, double cash_return = 0) {
    books.begin_day(day++, cash_return, 0.0625);
    books.take(market::DayOpen{.adjustments = std::move(adjustments)});
  }
  void bar(double open, double close) { books.take(market::Slice{.stock_bars = one_stock(open, close)}); }
  void close(std::vector<market::StockBar> stock_bars) {
    books.take(market::DayClose{.stock_bars = std::move(stock_bars)});
  }
  void aim(Book book, double weight) {
    books.aim(book, std::array<market::StockId, 1>{0}, {"rule"}, std::array{weight});
  }
  const SoloRecord& record() const { return books.records().at(0); }

  SoloBooks books{4};
  std::size_t day = 0;
};

TEST_F(OneRule, MissesTheGapBeforeItsFillAndWaitsForATrade) {
  open();
  close(one_stock(1, 1));
  aim(Book::daily, 0.5);
  open();
  close(one_stock(8, 12));
  aim(Book::daily, -0.5);
  open({}, 0.25);
  close(one_stock(12, 12, market::Quality::carried));
  open({{.stock = 0, .split = 2, .price_factor = 0.5}});
  close(one_stock(12, 9));
  // The last day: 0.5 held from 6 to 9, and 1 sold at 12.
  EXPECT_THAT(record().gross, ElementsAre(0, 0.25, -0.125, 0.5));
  EXPECT_THAT(record().cost, ElementsAre(0, 0.03125, 0, 0.0625));
  EXPECT_EQ(record().traded, 1.5);
}

TEST_F(OneRule, ClosesItsIntradayBookAtTheOfficialClose) {
  open();
  bar(1, 1);
  aim(Book::intraday, 1);
  bar(2, 4);
  close(one_stock(1, 3));
  open();
  bar(30, 30);
  close(one_stock(30, 30));
  EXPECT_THAT(record().gross, ElementsAre(0.75, 0, 0, 0));
  EXPECT_EQ(record().traded, 2);
}

TEST_F(OneRule, LosesWhatADelistingTakesAndPaysNothingToSettle) {
  open();
  close(one_stock(4, 4));
  aim(Book::daily, 1);
  open();
  close(one_stock(4, 4));
  open({{.stock = 0, .delisted_at = 1}});
  close(one_stock(4, 4, market::Quality::carried));
  EXPECT_THAT(record().gross, ElementsAre(0, 0, -0.75, 0));
  EXPECT_EQ(record().traded, 1);
}

TEST(RulesAlone, PayTheirCostsWhicheverWayTheyAreTraded) {
  const std::vector<SoloRecord> records{{"a", {0.5, -0.25}, {0.25, 0}, 4, 1}};
  const auto alone = judge_rules(records, std::array{-0.5, 0.5}, {}, 0.05, stats::in_turn);
  const auto figures = [](const RuleAlone& rule) {
    return std::vector{rule.gross_return, rule.net_return, rule.daily_turnover, *rule.break_even_per_unit,
                       *rule.market_correlation};
  };
  EXPECT_THAT(figures(alone.rules.at(0)), ElementsAre(0.125, -0.0625, 2, 0.0625, DoubleEq(-1)));
  EXPECT_THAT(figures(alone.rules.at(1)), ElementsAre(-0.375, -0.6875, 2, -0.0625, DoubleEq(1)));
}

TEST(RulesAlone, FindAPlantedReversalButNoneThatIsGoneByTheNextOpen) {
  const auto with_reversal = [](bool overnight) {
    auto run =
        test::synthetic_run({.days = 200, .intraday = false},
                            {"experts.rules=zbcrp", "experts.short=2", "account.transfer_tax_percent=0"});
    base::Random random(1);
    std::vector<double> levels(6, 1000), closes = levels;
    for (std::size_t day = 0; day < 200; ++day) {
      for (std::size_t stock = 0; stock < levels.size(); ++stock) {
        const double open = overnight ? levels[stock] : closes[stock];
        closes[stock] = levels[stock] * (1 + 0.02 * random.normal());
        test::close_of(run, day).stock_bars[stock].bar = one_stock(open, closes[stock]).front().bar;
      }
    }
    test::book(run);
    return test::text_on(verdict_of(test::analyzed(run, {.periods = 20})).findings, "Rules alone");
  };
  EXPECT_THAT(with_reversal(false),
              HasSubstr("1 of 2 rules beats cash after costs by more than luck (p 0.005): zbcrp reversed"));
  EXPECT_THAT(with_reversal(true), HasSubstr("none of 2 rules"));
}

TEST(RulesAlone, ShowThatBollingerIsLongTheMarket) {
  const auto run = test::synthetic_run({.days = 300, .intraday = false},
                                       {"experts.rules=[\"bollinger\"]", "experts.short=[22, 34, 46]"});
  const auto bollinger = test::analyzed(run, {.periods = 20}).rules_alone->rules.at(0);
  EXPECT_GT(bollinger.net_exposure, 0.3);
  ASSERT_TRUE(bollinger.follows_the_market()) << *bollinger.market_correlation;
  EXPECT_THAT(describe_market_bet(bollinger), HasSubstr("bollinger is in effect long the market"));
}

}  // namespace
}  // namespace indaba::analysis
