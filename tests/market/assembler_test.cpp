#include "market/assembler.hpp"

#include <gmock/gmock.h>

#include "config/config.hpp"

namespace indaba::market {
namespace {

class Assembling : public testing::Test {
 protected:
  static Timestamp at(const std::string& time) { return parse_time("2018-03-" + time + ":00+02:00").value(); }

  bool report(const std::string& time, StockId stock, Bar bar,
              Observation::Kind kind = Observation::Kind::bar) {
    return assembler.add({kind, stock, at(time), bar}, events);
  }

  template <class Kind>
  std::vector<Kind> all() const {
    std::vector<Kind> found;
    for (const auto& event : events) {
      if (const auto* match = std::get_if<Kind>(&event)) found.push_back(*match);
    }
    return found;
  }

  Calendar calendar = config::load_calendar({"XJSE"});
  Assembler assembler{calendar, {}, 2, CashRate{}};
  std::vector<Event> events;
};

TEST_F(Assembling, FillsTheWindowAndCarriesWhatIsMissing) {
  report("16T09:05", 0, Bar::flat(100, 5));
  report("16T09:20", 1, Bar::flat(50, 7));
  assembler.close_day(events);

  const auto slices = all<Slice>();
  ASSERT_EQ(slices.size(), 89);
  EXPECT_FALSE(slices[0].in_window);
  EXPECT_EQ(slices[1], (Slice{at("16T09:15"), true, {{Bar::flat(100), Quality::carried}, {}}}));
  EXPECT_EQ(slices[2].stock_bars[1], (StockBar{Bar::flat(50, 7), Quality::traded}));
  EXPECT_EQ(slices.back().end, at("16T16:30"));
}

TEST_F(Assembling, JoinsFinerBars) {
  report("16T09:11", 0, {10, 12, 9, 11, 1});
  report("16T09:15", 0, {11, 11, 8, 9, 2});
  report("16T09:16", 0, Bar::flat(20));
  ASSERT_EQ(all<Slice>().size(), 1);
  EXPECT_EQ(all<Slice>()[0].stock_bars[0].bar, (Bar{10, 12, 8, 9, 3}));
}

TEST_F(Assembling, PrefersTheOfficialBarAndOtherwiseBuildsOne) {
  report("16T09:05", 0, Bar::flat(100, 5));
  report("16T09:05", 1, Bar::flat(50, 1));
  report("16T16:45", 1, Bar::flat(55, 2));
  report("16T17:00", 0, {99, 104, 98, 103, 900}, Observation::Kind::daily);
  EXPECT_FALSE(report("16T17:30", 1, Bar::flat(70, 2)));
  report("19T09:15", 1, Bar::flat(56, 2));
  assembler.advance_to(at("19T09:15"), events);

  const auto close = all<DayClose>().at(0);
  EXPECT_EQ(close.stock_bars[0].bar, (Bar{99, 104, 98, 103, 900}));
  EXPECT_EQ(close.stock_bars[1].bar, (Bar{50, 55, 50, 55, 3}));
  EXPECT_EQ(all<Slice>().back().stock_bars[0].bar, Bar::flat(103));
}

TEST_F(Assembling, NeverReopensAnEmittedBarOrDay) {
  report("16T09:15", 0, Bar::flat(100));
  assembler.advance_to(at("16T09:15"), events);
  EXPECT_FALSE(report("16T09:15", 1, Bar::flat(50)));
  assembler.close_day(events);
  EXPECT_FALSE(report("16T17:00", 1, Bar::flat(50), Observation::Kind::daily));
  EXPECT_FALSE(report("21T10:00", 1, Bar::flat(50))) << "Human Rights Day";
  EXPECT_EQ(all<DayOpen>().size(), 1);
}

TEST_F(Assembling, AdjustsTheCarriedCloseForASplitAndADividend) {
  assembler.announce({make_date(2018, 3, 17), 0, 4, 5});
  report("16T17:00", 0, Bar::flat(100, 1), Observation::Kind::daily);
  report("19T17:00", 1, Bar::flat(7, 1), Observation::Kind::daily);
  assembler.close_day(events);
  EXPECT_THAT(all<DayOpen>().at(1).adjustments, testing::ElementsAre(Adjustment{0, 4, 5, 0.2}));
  EXPECT_DOUBLE_EQ(all<DayClose>().at(1).stock_bars[0].bar.close, 20);
}

TEST_F(Assembling, ResumesInMidDayFromItsOwnEvents) {
  report("16T17:00", 1, Bar::flat(7, 1), Observation::Kind::daily);
  report("19T09:15", 0, Bar::flat(100, 3));
  assembler.advance_to(at("19T10:00"), events);
  Assembler resumed{calendar, {}, 2, CashRate{}};
  for (const auto& event : events) resumed.resume_after(event);

  std::vector<Event> expected;
  std::vector<Event> rest;
  for (const auto& [target, out] : {std::pair{&assembler, &expected}, std::pair{&resumed, &rest}}) {
    target->add({Observation::Kind::bar, 0, at("19T11:00"), Bar::flat(90, 1)}, *out);
    target->close_day(*out);
  }
  EXPECT_TRUE(rest == expected);
  EXPECT_EQ(std::get<DayClose>(rest.back()).stock_bars[0].bar, (Bar{100, 100, 90, 90, 4}));
}

}  // namespace
}  // namespace indaba::market
