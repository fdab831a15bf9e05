#include "analysis/workers.hpp"

#include <latch>

#include <gmock/gmock.h>

#include "support/expect.hpp"

namespace indaba::analysis {
namespace {

TEST(Workers, RunEachTaskOnceAndPassOnAFailure) {
  std::vector<std::atomic<int>> runs(100);
  Workers workers(4);
  workers.for_each()(10, [&](std::size_t tens) {
    workers.for_each()(10, [&](std::size_t units) { ++runs[10 * tens + units]; });
  });
  EXPECT_TRUE(std::ranges::all_of(runs, [](const auto& count) { return count == 1; }));
  const auto fail = [](std::size_t task) {
    if (task == 50) throw InputError("task 50");
  };
  EXPECT_EQ(test::input_error_of([&] { workers.for_each()(100, fail); }), "task 50");
}

TEST(Workers, RunNoMoreAtOnceThanFitInMemory) {
  Workers workers(4, {}, 100);
  std::atomic<int> in_use = 0, done = 0;
  workers.for_each()(40, [&](std::size_t task) {
    const int bytes = task == 7 ? 150 : 40;
    workers.with_memory(bytes, [&] {
      EXPECT_LE(in_use += bytes, std::max(100, bytes));
      std::this_thread::sleep_for(std::chrono::milliseconds{1});
      in_use -= bytes;
      ++done;
    });
  });
  EXPECT_EQ(done, 40);
}

TEST(Workers, StopAHelpersLongTaskWhenProgressThrows) {
  const auto starter = std::this_thread::get_id();
  std::atomic<bool> interrupted = false;
  Workers workers(2, [&](std::string_view activity, double) {
    EXPECT_EQ(std::this_thread::get_id(), starter);
    if (interrupted) throw InputError(std::string{activity});
  });
  workers.begin("waiting");
  std::latch both_started(2);
  const auto task = [&](std::size_t) {
    both_started.arrive_and_wait();
    interrupted = true;
    while (std::this_thread::get_id() != starter) workers.check();
  };
  EXPECT_EQ(test::input_error_of([&] { workers.for_each()(2, task); }), "waiting");
}

}  // namespace
}  // namespace indaba::analysis
