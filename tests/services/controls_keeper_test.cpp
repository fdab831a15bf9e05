#include "controls_keeper.hpp"

#include <gmock/gmock.h>

#include "support/market.hpp"

namespace indaba::services {
namespace {

using testing::Contains;
using testing::Not;

TEST(ControlsKeeper, KeepsANewSymbolThroughACommandThatComesBeforeTheEngineHasCaughtUp) {
  auto events = test::synthetic_events({.days = 30, .intraday = false});
  const std::size_t open = 2 * 19 + 1;
  std::get<market::DayOpen>(events[open]).renamings.push_back({0, "NEW"});
  std::optional<wire::Controls> stored;
  const auto follow = [](ControlsKeeper& keeper, engine::Engine& engine, const market::Event& event) {
    const auto outcome = engine.apply(event);
    keeper.follow_symbols(engine, outcome);
    for (const auto& decision : outcome.decisions)
      keeper.take(engine, decision, "journal", decision.step.time);
    keeper.revise(engine, false);
  };

  const engine::Settings settings;
  engine::Engine engine(settings);
  ControlsKeeper keeper(stored);
  for (const auto& event : std::span{events}.first(open)) follow(keeper, engine, event);
  const std::string checkpoint = engine.checkpoint();
  follow(keeper, engine, events[open]);

  engine::Engine restarted(settings, {}, checkpoint);
  ControlsKeeper restarted_keeper(stored);
  restarted_keeper.revise(restarted, true);
  restarted.apply(events[open]);
  follow(restarted_keeper, restarted, events[open + 1]);
  EXPECT_THAT(stored.value().symbols, testing::AllOf(Contains("NEW"), Not(Contains("FIN01"))));
}

}  // namespace
}  // namespace indaba::services
