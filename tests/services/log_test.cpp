#include <gmock/gmock.h>

#include "monitor/watcher.hpp"
#include "services/log_lines.hpp"
#include "support/run_until.hpp"

namespace indaba::services {
namespace {

using namespace std::chrono_literals;

TEST(LogLines, TextCannotBreakOutOfItsLineOrColourTheTerminal) {
  const wire::LogRecord record{.service = "ingest",
                               .sequence = 3,
                               .time = wire::LogRecord::Time{86'400s + 5us},
                               .event = "repair",
                               .message = "a\"b\n\x1b[31m\xff é",
                               .fields = {{"size", 0.5}, {"symbol", "\\"}}};
  EXPECT_EQ(
      json_line(record),
      R"({"time":"1970-01-02T00:00:00.000005Z","level":"info","service":"ingest","sequence":3,"event":"repair",)"
      R"("message":"a\"b\\x0a\\x1b[31m\\xff é","size":0.5,"symbol":"\\"})");
  EXPECT_THAT(readable_line(record, false), testing::EndsWith(R"( ingest  info    a"b\x0a\x1b[31m\xff é)"));
}

TEST(Watcher, ShowsEachRecordOnceAndSaysHowManyItMissed) {
  const config::BusSettings settings{
      .market = "inproc://market", .admin = "inproc://admin", .logs = "inproc://logs"};
  bus::Context context(settings);
  bus::Loop loop;
  bus::Socket logs(loop.context(), context, {bus::Pattern::publisher, "", settings.logs});
  std::vector<std::string> shown;
  const monitor::Watcher watcher(loop, context, settings, [&](const wire::LogRecord& record) {
    if (record.event != "learner_silent") shown.push_back(record.message);
  });
  ASSERT_TRUE(test::run_until(loop, [&] { return logs.has_subscribers(); }));
  for (const auto& [start, sequence] : {std::pair{1s, 7U}, {1s, 7}, {1s, 10}, {2s, 1}}) {
    logs.send({wire::kLogTopic, encode(wire::LogRecord{.service = "learner",
                                                       .started = wire::LogRecord::Time{start},
                                                       .sequence = sequence,
                                                       .message = std::to_string(sequence)})});
  }
  ASSERT_TRUE(test::run_until(loop, [&] { return shown.size() >= 4; }));
  EXPECT_THAT(shown, testing::ElementsAre("7", "missed 2 of learner's lines", "10", "1"));
}

}  // namespace
}  // namespace indaba::services
