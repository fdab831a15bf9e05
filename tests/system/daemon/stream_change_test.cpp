// Ingest's share of a change, asked of the real program.

#include "files/symbols.hpp"
#include "running.hpp"
#include "services/ingest_client.hpp"
#include "store/journal.hpp"

namespace indaba {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using Settings = std::vector<std::string>;

template <class Kind>
std::vector<Kind> all_in(const std::filesystem::path& journal) {
  std::vector<Kind> found;
  for (const auto& event : store::read_events(journal)) {
    if (const auto* match = std::get_if<Kind>(&event)) found.push_back(*match);
  }
  return found;
}

class StreamChange : public testing::Test {
 protected:
  /// It stands still in the first day's first bar.
  void SetUp() override {
    ingest.emplace(study.indabad("ingest", {kBefore, "feed.speed=0.001"}));
    ASSERT_TRUE(test::eventually([&] {
      return ingest->err().find(R"("event":"open")") != std::string::npos;
    })) << ingest->err();
  }

  wire::ChangeReply ask(Settings settings, bool apply) {
    settings.emplace_back("feed.speed=0.001");
    const auto config = files::with_plain_symbols(config::load(study.config_file(), settings));
    bus::Context context(config.bus);
    return services::ask_ingest_to_change(config, context, apply);
  }

  /// After a kill.
  void finish_with(const Settings& settings) {
    ingest.reset();
    ingest.emplace(study.indabad("ingest", settings));
    ASSERT_TRUE(test::eventually(
        [&] { return ingest->err().find(R"("ended")") != std::string::npos || ingest->poll(); }));
    ASSERT_FALSE(ingest->poll()) << ingest->err();
  }

  static inline const std::string kBefore = "universe.symbols=IND02,RES03";
  test::Study study{5, 3};
  std::filesystem::path journal = study / "state/journal.sqlite";
  std::optional<test::Process> ingest;
};

TEST_F(StreamChange, IsStoredAndTakesEffectAtTheNextOpenThroughAKill) {
  const Settings after{"universe.symbols=RES03,FIN01", "riskfree.annual_percent=36.5"};
  EXPECT_THAT(ask(after, false).differences,
              ElementsAre("the stream adds FIN01 and drops IND02, at the next open",
                          "riskfree.annual_percent: from 0.0 to 36.5, at once"));
  EXPECT_EQ(ask(after, true).differences.size(), 2);
  EXPECT_THAT(ask(after, true).differences, IsEmpty());
  ingest.reset();
  for (const Settings& other : {Settings{kBefore, after[1]}, Settings{after[0]}}) {
    const auto refused = test::run(study.indabad("ingest", other));
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("indabad change"));
  }
  ASSERT_NO_FATAL_FAILURE(finish_with(after));

  const auto whole = all_in<market::DayClose>(study.backtest() / store::kJournalFile);
  const auto closes = all_in<market::DayClose>(journal);
  const auto opens = all_in<market::DayOpen>(journal);
  ASSERT_EQ(closes.size(), 5);
  EXPECT_THAT(closes[0].stock_bars, ElementsAre(whole[0].stock_bars[1], whole[0].stock_bars[2]));
  const market::StockBar dropped{market::Bar::flat(whole[0].stock_bars[1].bar.close),
                                 market::Quality::carried};
  EXPECT_THAT(closes[4].stock_bars, ElementsAre(dropped, whole[4].stock_bars[2], whole[4].stock_bars[0]));
  EXPECT_THAT(opens[1].listings,
              ElementsAre(market::Listing{"FIN01", {{opens[0].session.date, whole[0].stock_bars[0].bar}}}));
  EXPECT_NEAR(opens[1].riskfree_level / opens[0].riskfree_level, 1.001, 1e-12);
  // A restart reads the files through the same change again.
  ingest.reset();
  ingest.emplace(study.indabad("ingest", after));
  EXPECT_THAT(ask({kBefore, after[1]}, true).refusal, HasSubstr("has ended"));
}

TEST_F(StreamChange, ThatIsInvalidOrIsNoneAltersNothing) {
  EXPECT_THAT(ask({"universe.symbols=res03.jo,IND02"}, true).differences, IsEmpty());
  EXPECT_THAT(ask({"universe.symbols=FIN01,NOPE"}, true).refusal, HasSubstr("no rows for NOPE"));
  EXPECT_THAT(ask({"universe.symbols=FIN01", "market.bar_minutes=10"}, true).refusal,
              HasSubstr("market.bar_minutes cannot change from 5 to 10"));
  EXPECT_THAT(ask({kBefore, "riskfree.file=" + (study / "absent.csv").string()}, true).refusal,
              HasSubstr("absent.csv"));
  EXPECT_THAT(ask({kBefore, "feed.timeout_seconds=9"}, true).differences,
              ElementsAre("feed.timeout_seconds: from 30 to 9, once ingest is restarted"));
  ASSERT_NO_FATAL_FAILURE(finish_with({kBefore}));

  EXPECT_EQ(all_in<market::DayClose>(journal).at(4).stock_bars.size(), 2);
}

TEST(FileFeed, PlaysTheDaysBeforeItsLiveStartAsAWarmUp) {
  const test::Study study(5, 3);
  const test::Process ingest(study.indabad("ingest", {"feed.live_from=2024-01-11", "feed.speed=0.001"}));
  ASSERT_TRUE(test::eventually([&] { return ingest.err().find("2024-01-11 is open") != std::string::npos; }));

  store::Journal journal(study / "state/journal.sqlite", store::Journal::Use::reading);
  const auto opens = all_in<market::DayOpen>(study / "state/journal.sqlite");
  EXPECT_EQ(opens.size(), 4);
  EXPECT_EQ(std::ranges::count(opens, true, &market::DayOpen::warm_up), 3);
  EXPECT_TRUE(journal.at(journal.latest() - 1).back_filled);
  EXPECT_FALSE(journal.at(journal.latest()).back_filled);
}

}  // namespace
}  // namespace indaba
