// The real services, on their own threads and over loopback TCP, with an unreliable network between and
// around them.

#include <future>

#include <gtest/gtest.h>

#include "base/random.hpp"
#include "bus/socket.hpp"
#include "market/synthetic.hpp"
#include "monitor/admin_client.hpp"
#include "monitor/site.hpp"
#include "services/backtest.hpp"
#include "services/file_source.hpp"
#include "services/ingest_service.hpp"
#include "services/learner_service.hpp"
#include "store/results.hpp"
#include "store/results_reader.hpp"
#include "support/run_until.hpp"
#include "support/study.hpp"

namespace indaba::services {
namespace {

using namespace std::chrono_literals;

std::string synthetic_bars(const market::Calendar& calendar, int days) {
  market::SyntheticMarket synthetic(calendar, market::make_date(2024, 1, 8), 3, 1);
  std::string text = "time,symbol,close\n";
  for (int day = 0; day < days; ++day) {
    for (const auto& seen : synthetic.next_day()) {
      if (seen.kind != market::Observation::Kind::bar) continue;
      text += calendar.zone().format(seen.time) + "," + synthetic.stocks()[seen.stock].symbol + "," +
              std::to_string(seen.bar.close) + "\n";
    }
  }
  return text;
}

class Network : public testing::Test {
 protected:
  Network() {
    config.bus = {test::free_endpoint(), test::free_endpoint(), test::free_endpoint(), test::free_endpoint(),
                  test::free_endpoint()};
    learner_config = config;
  }

  void TearDown() override {
    ingest_loop.stop();
    learner_loop.stop();
  }

  void start_both(double speed) {
    reader.emplace(config, calendar);
    results.emplace(folder / store::kResultsFile, config);
    learner = start_learner({learner_config, context, learner_loop, learner_log, learner_board}, *results);
    ingest = start_ingest({config, context, ingest_loop, ingest_log, ingest_board}, journal,
                          [&](feeds::Outlet& outlet, const feeds::Resume&) {
                            return open_file_source(ingest_loop, *reader, journal, outlet, {speed});
                          });
    running =
        std::async(std::launch::async, [this] { run_together(std::array{&ingest_loop, &learner_loop}); });
  }

  void expect_the_backtests_results() {
    ASSERT_TRUE(test::run_until(loop, [&] { return running.wait_for(0s) == std::future_status::ready; }));
    running.get();
    {
      store::RunFolder live(folder / "live");
      store::export_run(folder.path(), live);
      store::RunFolder replayed(folder / "replayed");
      backtest(config, replayed, {});
    }
    EXPECT_EQ(test::first_difference(folder / "live", folder / "replayed"), "");
  }

  /// Returns a socket that the learner takes for ingest's.
  std::unique_ptr<bus::Socket> come_between() {
    learner_config.bus.market = test::free_endpoint();
    return std::make_unique<bus::Socket>(
        loop.context(), context, bus::SocketOptions{bus::Pattern::publisher, "", learner_config.bus.market});
  }

  bus::SocketOptions subscription(const std::string& endpoint, int queue_length = 10'000) const {
    return {.pattern = bus::Pattern::subscriber,
            .endpoint = endpoint,
            .topics = {""},
            .queue_length = queue_length};
  }

  test::TempDir folder;
  config::Config config = config::load(test::source_file("tests/data/thin_5min/case.toml"),
                                       {"experts.short=4,10", "experts.long=12"});
  config::Config learner_config;
  market::Calendar calendar = config::load_calendar(config.market);
  std::optional<files::EventReader> reader;
  store::Journal journal{folder / store::kJournalFile, store::Journal::Use::service};
  std::optional<store::Results> results;
  bus::Context context{{}};
  bus::Loop loop;
  bus::Loop ingest_loop;
  bus::Loop learner_loop;
  Log ingest_log{"ingest", LogLevel::error};
  Log learner_log{"learner", LogLevel::warning};
  Board ingest_board;
  Board learner_board;
  std::unique_ptr<Service> ingest;
  std::unique_ptr<Service> learner;
  std::future<void> running;
};

TEST_F(Network, DroppedRepeatedAndReorderedEventsChangeNothing) {
  const auto out = come_between();
  bus::Socket in(loop.context(), context, subscription(config.bus.market));
  base::Random random(3);
  std::vector<std::string> delayed;
  in.receive([&](bus::Frames frames) {
    const auto fate = frames[0] == wire::kEventTopic ? random.below(12) : 11;
    if (fate == 0) return;
    if (fate == 1) {
      delayed.emplace_back(frames[1]);
      return;
    }
    for (auto copies = fate == 2 ? 2 : 1; copies > 0; --copies) out->send({frames[0], frames[1]});
    for (const auto& late : std::exchange(delayed, {})) out->send({wire::kEventTopic, late});
  });
  start_both(100'000);
  expect_the_backtests_results();
  const auto counters = learner_board.status().counters;
  EXPECT_GT(counters.at("recovered_events"), 0);
  EXPECT_GT(counters.at("duplicate_events"), 0);
}

TEST_F(Network, WhatIsFetchedIsMarkedAsCatchingUp) {
  const auto out = come_between();
  bus::Socket in(loop.context(), context, subscription(config.bus.market));
  in.receive([&](bus::Frames frames) {
    if (frames[0] == wire::kHeartbeatTopic) out->send({frames[0], frames[1]});
  });
  start_both(0);
  expect_the_backtests_results();
  store::ResultsReader stored(folder / store::kResultsFile);
  for (std::uint64_t sequence = 1; sequence <= 630; ++sequence)
    ASSERT_TRUE(stored.decision(sequence)->decision.catching_up);
}

TEST_F(Network, LiveControlsNameTheirBarAndWhenTheyApply) {
  bus::Socket in(loop.context(), context, subscription(config.bus.controls));
  std::vector<wire::Controls> heard;
  in.receive([&](bus::Frames frames) {
    if (frames[0] == wire::kControlsTopic && !decode(frames[1], heard.emplace_back())) FAIL();
  });
  start_both(60'000);
  expect_the_backtests_results();
  const auto last =
      std::ranges::find(heard, market::parse_time("2018-03-26T17:00:00+02:00"), &wire::Controls::decided_on);
  ASSERT_GT(heard.end() - last, 2);
  EXPECT_EQ(last[0].step, model::StepKind::flatten);
  EXPECT_EQ(last[0].daily, last[-1].daily);
  EXPECT_EQ(last[1].applies_from, market::parse_time("2018-03-27T09:00:00+02:00"));
  EXPECT_NE(last[1].daily, last[0].daily);
  EXPECT_EQ(last[2].applies_from, market::parse_time("2018-03-27T09:15:00+02:00"));
  EXPECT_GT(std::ranges::count(heard, false, &wire::Controls::catching_up), 0);
}

TEST_F(Network, SubscribersThatNeverReadHoldNothingUp) {
  // Within the process, since the kernel's buffers for TCP would hold all of so small a run.
  config.data = {.bars = folder.write("long.csv", synthetic_bars(calendar, 30))};
  config.model.universe.symbols.clear();
  config.bus.market = "inproc://market";
  config.bus.controls = "inproc://controls";
  learner_config = config;
  bus::Socket stalled_on_market(loop.context(), context, subscription(config.bus.market, 1));
  bus::Socket stalled_on_controls(loop.context(), context, subscription(config.bus.controls, 1));
  start_both(0);
  expect_the_backtests_results();

  // What they read at last shows that their queues were full: it stops short of the run.
  std::map<std::string, std::uint64_t> heard;
  for (bus::Socket* socket : {&stalled_on_market, &stalled_on_controls})
    socket->receive([&](bus::Frames frames) { ++heard[std::string{frames[0]}]; });
  ASSERT_TRUE(test::run_until(loop, [&, before = heard]() mutable {
    return std::exchange(before, heard) == heard && heard.contains("event/") && heard.contains("controls/");
  }));
  EXPECT_LT(heard["event/"], journal.latest() / 2);
  EXPECT_LT(heard["controls/"], journal.latest() / 2);
}

TEST_F(Network, MalformedAndOversizedMessagesAreCountedAndDropped) {
  const auto out = come_between();
  bus::Socket admin(loop.context(), context, {bus::Pattern::dealer, "", config.bus.admin});
  bus::Socket recovery(loop.context(), context, {bus::Pattern::dealer, "", config.bus.recovery});
  const std::string journal_id = journal.id();
  start_both(0.001);
  const auto site = monitor::site_of(learner_board, folder / store::kResultsFile);
  ASSERT_TRUE(test::run_until(loop, [&] { return out->has_subscribers(); }));
  for (auto* socket : {&admin, &recovery}) {
    socket->send({"\xff\xff\xff"});
    socket->send({std::string(100'000, 'x')});
  }
  out->send({wire::kEventTopic, "\xff\xff\xff"});
  out->send({"one frame"});
  out->send({wire::kHeartbeatTopic, encode(wire::Heartbeat{journal_id, 2})});
  ASSERT_TRUE(test::run_until(loop, [&] { return learner_board.status().stored_sequence == 2; }));
  const auto second = store::Journal(folder / store::kJournalFile, store::Journal::Use::reading).at(2);
  out->send({wire::kEventTopic, wire::encode_event(journal_id, 3, false, market::Slice{}, second.crc32)});

  const auto counted = [](const Board& board, const char* counter) {
    return board.status().counters[counter];
  };
  EXPECT_TRUE(test::run_until(loop, [&] {
    return counted(learner_board, "malformed_messages") == 4 &&
           counted(learner_board, "oversized_messages") == 1 &&
           counted(ingest_board, "malformed_messages") == 1 &&
           counted(ingest_board, "oversized_messages") == 1;
  })) << site("/metrics").body;
  EXPECT_EQ(site("/").status, 200);
  EXPECT_EQ(monitor::ask_learner(context, config.bus, wire::AdminCommand::status, 60s)
                .value()
                .status.stored_sequence,
            2);
}

}  // namespace
}  // namespace indaba::services
