#include <fstream>

#include "running.hpp"
#include "support/sql.hpp"

namespace indaba {
namespace {

using testing::AllOf;
using testing::HasSubstr;

/// A run that was stopped on its second day.
class Stopped : public testing::Test {
 protected:
  void SetUp() override {
    test::Process services(study.indabad("run", {"feed.speed=60000"}));
    ASSERT_TRUE(test::reaches_event(study, 120)) << services.err();
    test::expect_stops_cleanly(services);
  }

  std::string refusal(const std::string& command, const std::vector<std::string>& settings = {}) const {
    const auto outcome = test::run(study.indabad(command, settings));
    EXPECT_EQ(outcome.status, 2) << outcome.err;
    return outcome.err;
  }

  test::Study study{25, 3};
  std::filesystem::path journal = study / "state/journal.sqlite";
  std::filesystem::path results = study / "state/results.sqlite";
};

TEST_F(Stopped, ADamagedCheckpointIsRebuiltFromTheJournal) {
  test::sql(results, "UPDATE checkpoint SET bytes = substr(bytes, 1, 5000)");
  EXPECT_THAT(test::run(study.indabad("run")).err, HasSubstr("rebuilding the checkpoint from the journal"));
  EXPECT_EQ(test::first_difference(study.exported(), study.backtest()), "");
}

TEST_F(Stopped, TruncatedResultsAreRefusedAndCanBeWorkedOutAgain) {
  std::filesystem::resize_file(results, std::filesystem::file_size(results) / 2);
  EXPECT_THAT(refusal("learner"), AllOf(HasSubstr("results.sqlite is damaged"), HasSubstr("move it aside")));
  std::filesystem::remove(results);
  test::expect_finishes_as_the_backtest(study);
}

TEST_F(Stopped, ACorruptedJournalIsRefused) {
  test::sql(journal, "UPDATE events SET bytes = zeroblob(length(bytes)) WHERE sequence = 50");
  EXPECT_THAT(refusal("ingest"), HasSubstr("journal.sqlite is damaged (event 50 fails its checksum)"));
  std::fstream(journal, std::ios::in | std::ios::out).seekp(8192) << std::string(20'000, 'x');
  EXPECT_THAT(refusal("ingest"),
              AllOf(HasSubstr("journal.sqlite is damaged"), HasSubstr("restore it from a backup")));
}

TEST_F(Stopped, NewerFormatsAreRefused) {
  test::sql(results, "UPDATE checkpoint SET version = 99");
  EXPECT_THAT(refusal("learner"), AllOf(HasSubstr("checkpoint of version 99"), HasSubstr("upgrade")));
  for (const auto& file : {journal, results}) test::sql(file, "PRAGMA user_version = 99");
  for (const char* service : {"ingest", "learner"}) {
    EXPECT_THAT(refusal(service), AllOf(HasSubstr("format version 99"), HasSubstr("upgrade")));
  }
}

TEST_F(Stopped, AnotherConfigurationOrOtherDataIsRefused) {
  EXPECT_THAT(
      refusal("learner", {"experts.shrinkage=0.25"}),
      HasSubstr("made with experts.shrinkage = 0.5, but the configuration says 0.25; start with the old "
                "configuration and apply the new one with indabad change"));
  EXPECT_THAT(refusal("learner", {"clusters.extra=FIN01"}), HasSubstr("made with clusters = "));
  EXPECT_THAT(refusal("ingest", {"market.skip_open_minutes=5"}), HasSubstr("market.skip_open_minutes = 10"));
  EXPECT_THAT(refusal("ingest", {"data.from=2024-01-09"}),
              HasSubstr("no longer gives the journal's event 2"));
  test::expect_finishes_as_the_backtest(study);
}

TEST_F(Stopped, AnotherJournalOrAnOlderCopyIsRefused) {
  test::sql(journal, "DELETE FROM events WHERE sequence > 20");
  EXPECT_THAT(refusal("run", {"feed.speed=1"}), HasSubstr("the journal ends at event 20"));
  std::filesystem::remove(journal);
  EXPECT_THAT(refusal("run"),
              AllOf(HasSubstr("but these results come from journal"), HasSubstr("new state folder")));
}

TEST_F(Stopped, AJournalThatWasCutBackAndGrewAnewIsRefused) {
  test::sql(journal, "DELETE FROM events WHERE sequence > 1");
  const std::string later = "data.from=2024-01-09";
  ASSERT_EQ(test::sql(results, "SELECT event < 2000 FROM progress"), "1");
  {
    const test::Process ingest(study.indabad("ingest", {later}));
    ASSERT_EQ(
        test::run({"indabad", "learner", "--config", study.config_file(), "--state", study / "other"}).status,
        0);
  }
  EXPECT_THAT(refusal("run", {later}), HasSubstr("are not those that the results come from"));
  EXPECT_THAT(test::run({"indaba", "replay", "--journal", study.state()}).err, HasSubstr("has grown anew"));
}

TEST_F(Stopped, ASecondCopyOfAServiceIsRefused) {
  test::Process first(study.indabad("run", {"feed.speed=1"}));
  ASSERT_TRUE(test::reaches_event(study, 1));
  EXPECT_THAT(refusal("ingest"), HasSubstr("another ingest is running"));
  EXPECT_THAT(refusal("learner"), HasSubstr("another learner is running"));
}

TEST_F(Stopped, RerunningTheJournalFindsTheFirstDecisionThatDiffers) {
  const std::vector<std::string> rerun{"indaba", "replay", "--journal", study.state()};
  EXPECT_EQ(test::run(rerun).status, 0);
  test::sql(results, "UPDATE weights SET weight = 0.125 WHERE sequence IN (40, 70) AND position = 1");
  const auto outcome = test::run(rerun);
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.out, AllOf(HasSubstr("decision 40 (2024-01-08T12:30:00+02:00 bar"),
                                 HasSubstr("IND02 was stored as 0.125")));
}

// A limit on file size makes writes fail part-way as a full disk does, and needs no privilege.
TEST(FullDisk, StopsEitherServiceCleanlyWithNothingLost) {
  for (const auto& [starved, other] : {std::pair{"ingest", "learner"}, std::pair{"learner", "ingest"}}) {
    const test::Study study(20);
    {
      const test::Process companion(study.indabad(other));
      auto command = study.indabad(starved, {"monitor.log_level=error"});
      command[0] = test::program_file("indabad");
      command.insert(command.begin(),
                     {"prlimit", std::string{"--fsize="} + (starved[0] == 'i' ? "400000" : "1500000")});
      const auto outcome = test::run(command);
      EXPECT_EQ(outcome.status, 1) << starved;
      EXPECT_THAT(outcome.err, HasSubstr("nothing that was stored is lost"));
    }
    test::expect_finishes_as_the_backtest(study);
  }
}

}  // namespace
}  // namespace indaba
