#include <span>

#include <gmock/gmock.h>

#include "engine/engine.hpp"
#include "store/journal.hpp"
#include "store/setting_changes.hpp"
#include "store/staged_folder.hpp"
#include "support/expect.hpp"
#include "support/files.hpp"
#include "support/market.hpp"

namespace indaba::store {
namespace {

using testing::ElementsAre;

TEST(SettingChanges, PromiseToLearnAgainJustWhenTheEngineDoes) {
  const auto before =
      config::load({}, {"policy.kind=cost_aware", "universe.symbols=[A,B]", "rules.r.score=close"});
  for (const auto* assignment :
       {"account.spread_bp=3", "policy.cost_bp=3", "policy.risk_aversion=3", "policy.horizon=3",
        "policy.prior=3", "policy.memory_days=3", "policy.kind=paper", "universe.symbols=[A,C]",
        "universe.symbols=[]", "universe.size=3", "universe.stale_days=3", "universe.rerank_days=3",
        "universe.history_days=3", "experts.shrinkage=0.3", "experts.short=[3]", "rules.r.score=open"}) {
    const auto after = config::overridden(before, {assignment});
    const auto changes = setting_changes(before, after);
    ASSERT_EQ(changes.size(), 1) << assignment;
    EXPECT_EQ(changes[0].effect == SettingChange::Effect::after_relearning,
              engine::needs_relearning(before.model, after.model))
        << assignment;
  }
}

TEST(Journal, KeepsWhatWasCommittedAndNothingElse) {
  const test::TempDir folder;
  const auto events = test::synthetic_events({.days = 2, .intraday = false});
  {
    Journal journal(folder / kJournalFile, Journal::Use::service);
    for (const auto& event : std::span{events}.first(4)) journal.append(event, false);
    journal.commit();
    journal.append(events[4], false);
  }
  EXPECT_TRUE(read_events(folder / kJournalFile) == std::vector(events.begin(), events.begin() + 4));

  Journal journal(folder / kJournalFile, Journal::Use::service);
  EXPECT_TRUE(journal.since_last_whole_day() == std::vector(events.begin() + 1, events.begin() + 4));
  journal.append(events[4], false);
  EXPECT_EQ(journal.at(5).previous_crc32, journal.at(4).crc32);
}

TEST(Journal, HoldsReportsInOrderUntilAnEventCoversThem) {
  const test::TempDir folder;
  const auto events = test::synthetic_events({.days = 1, .intraday = false});
  const market::Timestamp close = std::get<market::DayClose>(events[2]).time;
  const market::Observation today{market::Observation::Kind::trade, 1,     close,
                                  market::Bar::flat(5, 2),          false, 3};
  const market::Observation tomorrow{
      market::Observation::Kind::bar, 0, close + std::chrono::hours{20}, {1, 4, 1, 2, 9}, true};
  const market::CorporateAction first{market::make_date(2024, 1, 9), 0, 1, 20};
  const market::CorporateAction second{market::make_date(2024, 1, 9), 0, 1, 25};

  Journal journal(folder / kJournalFile, Journal::Use::service);
  for (const auto& observation : {today, tomorrow}) journal.hold(observation);
  for (const auto& action : {first, second, first}) journal.hold(action);
  EXPECT_THAT(journal.held_observations(), ElementsAre(today, tomorrow));
  for (const auto& event : events) journal.append(event, false);
  EXPECT_THAT(journal.held_observations(), ElementsAre(tomorrow));
  EXPECT_THAT(journal.held_actions(), ElementsAre(second, first));
}

TEST(StagedFolder, AdmitsOneWriterAndClearsUpAfterOneThatWasKilled) {
  const test::TempDir folder;
  folder.write(".unfinished/half.csv", "");
  StagedFolder staged(folder.path());
  EXPECT_THAT(test::input_error_of([&] { const StagedFolder other(folder.path()); }),
              testing::HasSubstr("is running"));
  folder.write(".unfinished/done", "");
  staged.publish("done");
  EXPECT_TRUE(std::filesystem::exists(folder / "done"));
  EXPECT_FALSE(std::filesystem::exists(folder / "half.csv"));
}

}  // namespace
}  // namespace indaba::store
