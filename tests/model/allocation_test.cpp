#include <cstdlib>
#include <new>

#include <gtest/gtest.h>

#include "model/model.hpp"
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

TEST(Model, AStepAllocatesNothing) {
  const auto events = test::synthetic_events({.days = 8, .stocks = 15});
  for (const auto set : available_instruction_sets()) {
    Model learner({.clusters = {{"banks", {"FIN01", "FIN02"}}}}, set);
    const std::size_t before_start = allocations;
    learner.apply(events.front());
    const std::size_t after_start = allocations;
    std::size_t steps = 0;
    for (const auto& event : std::span{events}.subspan(1)) steps += learner.apply(event).size();
    EXPECT_EQ(allocations, after_start) << name_of(set);
    EXPECT_GT(after_start, before_start) << "allocations are not being counted";
    EXPECT_EQ(steps, 8 * 90);
  }
}

}  // namespace indaba::model
