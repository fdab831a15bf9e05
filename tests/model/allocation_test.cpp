#include <cstdlib>
#include <new>

#include <gtest/gtest.h>

#include "engine/engine.hpp"
#include "support/market.hpp"

namespace {

std::size_t allocations = 0;

void* counted(std::size_t size, std::size_t alignment) {
  ++allocations;
  if (void* memory = std::aligned_alloc(alignment, (size / alignment + 1) * alignment)) return memory;
  throw std::bad_alloc();
}

}  // namespace

void* operator new(std::size_t size) { return counted(size, alignof(std::max_align_t)); }
void* operator new(std::size_t size, std::align_val_t align) {
  return counted(size, static_cast<std::size_t>(align));
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t /*align*/) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t /*size*/, std::align_val_t /*align*/) noexcept {
  std::free(memory);
}

namespace indaba::model {

TEST(Engine, AStepAllocatesNothingUnderEitherPolicy) {
  const auto events = test::synthetic_events({.days = 8, .stocks = 15, .reversion = 0.8});
  for (const auto kind : {PolicyKind::paper, PolicyKind::cost_aware}) {
    for (const auto set : available_instruction_sets()) {
      engine::Engine engine({.model = {.clusters = {{"banks", {"FIN01", "FIN02"}}}, .policy = {kind, 1}},
                             .instruction_set = set});
      const std::size_t before_start = allocations;
      engine.apply(events.front());
      const std::size_t after_start = allocations;
      for (const auto& event : std::span{events}.subspan(1)) engine.apply(event);
      EXPECT_EQ(allocations, after_start) << name_of(set);
      EXPECT_GT(after_start, before_start) << "allocations are not being counted";
      EXPECT_EQ(engine.standing().decisions, 8 * 90);
      EXPECT_GT(engine.standing().account.turnover, 0);
    }
  }
}

TEST(Engine, OwnRulesAllocateNothingEvenAtASplit) {
  auto events =
      test::synthetic_events({.days = 4, .stocks = 50, .actions = {{market::make_date(2024, 1, 10), 3, 2}}});
  std::get<market::StreamStart>(events.front()).signals = {"news"};
  std::get<market::Slice>(events[5]).signals = {{1, 0, 0.5}};
  for (const auto kind : {PolicyKind::paper, PolicyKind::cost_aware}) {
    engine::Engine engine(
        {.model = {.universe = {.size = 50},
                   .experts = {.rules = {}},
                   .policy = {kind, 1},
                   .own_rules = {{.name = "a", .buy = "ema(news, n) > 0", .sell = "returns < 0"},
                                 {.name = "b", .score = "rank(correlation(close, volume, n))"}}}});
    engine.apply(events.front());
    const std::size_t after_start = allocations;
    for (const auto& event : std::span{events}.subspan(1)) engine.apply(event);
    EXPECT_EQ(allocations, after_start);
    EXPECT_EQ(engine.standing().decisions, 4 * 90);
  }
}

TEST(Engine, InAChangingUniverseOnlyAChangeAllocates) {
  const auto events = test::synthetic_events({.days = 120, .stocks = 12, .intraday = false});
  engine::Engine engine({.model = {.universe = {.size = 6, .liquidity_days = 1, .rerank_days = 7}}});
  int changes = 0;
  for (const auto& event : events) {
    const std::size_t before = allocations;
    const bool changed = !engine.apply(event).member_changes.empty();
    const std::size_t made = allocations - before;
    changes += changed ? 1 : 0;
    if (changes > 0 && !changed) {
      ASSERT_EQ(made, 0) << "at event " << engine.position();
    }
  }
  EXPECT_GT(changes, 1);
}

}  // namespace indaba::model
