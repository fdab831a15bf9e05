#include <csignal>
#include <thread>

#include <gtest/gtest.h>

#include "base/random.hpp"
#include "bus/socket.hpp"
#include "config/config.hpp"
#include "store/journal.hpp"
#include "support/run_until.hpp"
#include "support/study.hpp"
#include "wire/learner_messages.hpp"

namespace indaba {
namespace {

/// Hears all that both services publish, through their deaths.
class Witness {
 public:
  explicit Witness(const config::BusSettings& settings)
      : context_(settings),
        market_(loop_.context(), context_,
                {bus::Pattern::subscriber, "", settings.market, "", {"event/", "heartbeat/"}}),
        controls_(loop_.context(), context_,
                  {bus::Pattern::subscriber, "", settings.controls, "", {"controls/"}}) {
    market_.receive([this](bus::Frames frames) {
      wire::MarketEvent event;
      wire::Heartbeat heartbeat;
      ASSERT_TRUE(frames[0] == wire::kEventTopic ? decode(frames[1], event) : decode(frames[1], heartbeat));
      latest = std::max({latest, event.sequence, heartbeat.sequence});
    });
    controls_.receive(
        [this](bus::Frames frames) { ASSERT_TRUE(decode(frames[1], decisions.emplace_back())); });
  }

  [[nodiscard]] bool listen_until(const std::function<bool()>& condition) {
    return test::run_until(loop_, condition);
  }

  std::uint64_t latest = 0;
  std::vector<wire::Controls> decisions;

 private:
  bus::Context context_;
  bus::Loop loop_;
  bus::Socket market_;
  bus::Socket controls_;
};

struct Kills {
  int all = 0;
  int around_a_close = 0;
  std::size_t decisions_heard = 0;
};

/// Each day's close, and a few events anywhere.
std::map<std::uint64_t, bool> moments_in(const std::vector<market::Event>& events, base::Random& random) {
  std::map<std::uint64_t, bool> is_close;
  for (std::uint64_t sequence = 1; sequence + 20 < events.size(); ++sequence) {
    if (std::holds_alternative<market::DayClose>(events[sequence - 1]))
      is_close[sequence - 2 + random.below(4)] = true;
    if (random.below(50) == 0) is_close.emplace(sequence, false);
  }
  return is_close;
}

void expect_all_stand(const std::vector<wire::Controls>& heard, const std::filesystem::path& backtest) {
  const auto rows = test::read_csv(backtest / "controls.csv");
  std::pair<std::uint64_t, std::uint32_t> last;
  for (const auto& controls : heard) {
    const std::pair version{controls.sequence, controls.revision};
    ASSERT_GT(version, std::exchange(last, version)) << "a decision was published twice";
    const auto& book = controls.step == model::StepKind::daily ? controls.daily : controls.intraday;
    for (std::size_t i = 0; i < controls.symbols.size(); ++i) {
      ASSERT_EQ(book[i], std::stod(rows.at(controls.sequence - 1).at(controls.symbols[i])))
          << controls.sequence;
    }
  }
}

/// Seeds take turns: the paper's model; the cost-aware policy on members that change; and the same with its
/// settings changed and money paid in on the way.
enum class Flavour { changed_live, paper, cost_aware };

/// Returns the settings that the services need from now on.
std::vector<std::string> change_while_running(const test::Study& study) {
  std::vector<std::string> settings{"experts.short=4,10", "account.max_stock_percent=10"};
  auto change = study.indabad("change", settings);
  change.emplace_back("--yes");
  auto deposit = study.indabad("deposit");
  deposit.insert(deposit.end(), {"1000000", "--id", "once"});
  for (const auto& command : {change, deposit})
    EXPECT_TRUE(test::eventually([&] { return test::run(command).status == 0; }));
  return settings;
}

/// What the run must equal: the backtest, or after a live change an unbroken rerun of its journal.
std::filesystem::path expected_run(const test::Study& study, Flavour flavour) {
  if (flavour != Flavour::changed_live) return study / "backtest";
  EXPECT_EQ(test::run({"indaba", "replay", "--journal", study.state(), "--out", study / "rerun"}).status, 0);
  EXPECT_NE(test::first_difference(study / "rerun", study / "backtest"), "");
  return study / "rerun";
}

/// Two rules of prices, and one of a signal from outside that changes at each noon.
void add_own_rules(const test::Study& study) {
  std::string signals = "time,symbol,news\n";
  for (const auto& row : test::read_csv(study / "bars.csv")) {
    if (row.at("time").find("T12:00") == std::string::npos) continue;
    signals += row.at("time") + "," + row.at("symbol") + "," + row.at("volume") + "\n";
  }
  study.write("signals.csv", signals);
  std::string toml = test::read_file(study.config_file());
  toml.insert(toml.find("[data]\n") + 7, "signals = 'signals.csv'\n");
  study.write("case.toml", toml + test::kOwnRules + "[rules.news]\nscore = 'rank(sma(news, 2))'\n");
}

void run_and_kill(int seed, Kills& kills) {
  const auto flavour = static_cast<Flavour>(seed % 3);
  const test::Study study(12, 7, seed, 0.8);
  add_own_rules(study);
  if (flavour != Flavour::paper)
    study.configure(std::string{test::kKeenPolicy} +
                    "[universe]\nsize = 4\nliquidity_days = 1\nrerank_days = 1\nrank_by = 'value'\nmembers = "
                    "'index.csv'\n");
  study.write(
      "index.csv",
      "symbol,from,to\nFIN01,,2024-01-11\nFIN02,,\nFIN03,2024-01-16,\nIND04,,\nRES06,,\nRES07,2024-01-15,\n");
  const auto backtest = study.backtest();
  base::Random random(seed);
  Witness witness(config::load(study.config_file()).bus);
  std::array commands{study.indabad("ingest", {"feed.speed=60000"}), study.indabad("learner")};
  bool change_is_due = flavour == Flavour::changed_live;
  std::array<std::optional<test::Process>, 2> services;
  for (const int i : {seed % 2, 1 - seed % 2}) services[i].emplace(commands[i]);

  const auto events = store::read_events(backtest / "journal.sqlite");
  for (const auto& [sequence, is_close] : moments_in(events, random)) {
    if (witness.latest + 20 > events.size()) break;
    const bool on_time = witness.latest < sequence;
    ASSERT_TRUE(witness.listen_until([&, wanted = sequence] { return witness.latest >= wanted; }))
        << services[0]->err();
    if (sequence > 200 && std::exchange(change_is_due, false))
      commands[1] = study.indabad("learner", change_while_running(study));
    const bool near = on_time && is_close && witness.latest <= sequence + 3;
    // One, the other, both, or one again while it is starting.
    for (auto victims = 1 + random.below(2); victims > 0; --victims) {
      std::this_thread::sleep_for(
          std::chrono::microseconds{random.below(victims == 1 && !near ? 25'000 : 3000)});
      const auto victim = random.below(2);
      services[victim]->signal(SIGKILL);
      const int status = services[victim]->wait();
      ASSERT_TRUE(status == 128 + SIGKILL || status == 0) << services[victim]->err();
      kills.all += status != 0 ? 1 : 0;
      kills.around_a_close += status != 0 && near ? 1 : 0;
      services[victim].emplace(commands[victim]);
    }
  }
  ASSERT_TRUE(witness.listen_until([&] { return services[0]->poll() && services[1]->poll(); }))
      << services[1]->err();
  for (auto& service : services) EXPECT_EQ(service->wait(), 0) << service->err();
  const auto expected = expected_run(study, flavour);
  EXPECT_EQ(test::first_difference(study.exported(), expected), "");
  EXPECT_EQ(test::read_file(study / "export/members.csv"), test::read_file(expected / "members.csv"));
  EXPECT_GT(test::read_csv(expected / "fills.csv").size(), 100);
  expect_all_stand(witness.decisions, expected);
  kills.decisions_heard += witness.decisions.size();
}

TEST(Crash, KilledAtAnyMomentTheServicesStillGiveTheBacktestsBytes) {
  Kills kills;
  for (int seed = 1; seed <= 3 || kills.all < 100 || kills.around_a_close < 10; ++seed) {
    ASSERT_LE(seed, 20) << "too few kills landed: " << kills.all << ", " << kills.around_a_close
                        << " around a close";
    ASSERT_NO_FATAL_FAILURE(run_and_kill(seed, kills)) << "seed " << seed;
  }
  EXPECT_GT(kills.decisions_heard, 0);
  std::cout << kills.all << " kills, " << kills.around_a_close << " around a close\n";
}

}  // namespace
}  // namespace indaba
