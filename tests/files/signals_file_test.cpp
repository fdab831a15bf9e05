#include "files/signals_file.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/error.hpp"
#include "support/files.hpp"

namespace indaba::files {
namespace {

class SignalsFile : public testing::Test {
 protected:
  /// One line for each value: when it is known, whose it is, and what.
  std::vector<std::string> read(const std::string& content = "") {
    config_.data.signals = content.empty() ? folder_.path() : folder_.write("signals.csv", content);
    const auto names = read_signal_names(config_);
    signals_ = read_signals(config_.data, calendar_, names, [](const std::string& symbol) {
      return symbol == "NPN" || symbol == "SOL" ? std::optional<market::StockId>{symbol == "SOL"}
                                                : std::nullopt;
    });
    std::vector<std::string> lines;
    lines.reserve(signals_.reports.size());
    for (const auto& [known, signal] : signals_.reports) {
      lines.push_back(fmt::format("{}{} {} {}={}", calendar_.zone().format(known.time).substr(5, 14),
                                  known.after_bars ? "+" : "", signal.stock, names[signal.column],
                                  signal.value));
    }
    return lines;
  }

  std::string fault_in(const std::string& content) {
    try {
      read(content);
    } catch (const InputError& error) {
      return error.what();
    }
    return "accepted";
  }

  test::TempDir folder_;
  config::Config config_ = config::load();
  market::Calendar calendar_ = config::load_calendar(config_.market);
  Signals signals_;
};

using testing::ElementsAre;
using testing::HasSubstr;

TEST_F(SignalsFile, ATimeIsKnownFromThenAndADateAfterItsClose) {
  const std::string rows =
      "time,symbol,x\n2024-01-11,NPN,1\n2024-01-13,NPN,2\n2024-01-10T08:00:00Z,SOL,3\n"
      "2024-01-10 09:15:00.2,SOL,4\n";
  EXPECT_THAT(read(rows), ElementsAre("01-10T09:15:01 1 x=4", "01-10T10:00:00 1 x=3", "01-11T17:00:01 0 x=1",
                                      "01-14T00:00:00 0 x=2"));
  config_.data.signals_known = config::SignalsKnown::close;
  EXPECT_EQ(read(rows)[2], "01-11T17:00:00+ 0 x=1");
}

TEST_F(SignalsFile, DatesThatAreWrittenAsMidnightsAreNotKnownThatMorning) {
  EXPECT_THAT(read(",Date,Ticker,x\n0,2024-01-11 00:00:00,NPN.JO,1\n"), ElementsAre("01-11T17:00:01 0 x=1"));
}

TEST_F(SignalsFile, TakesASpreadsheetsSpellingAndATimeInItsOwnColumn) {
  EXPECT_THAT(read("My signals\nDate;Time;Symbol;12m "
                   "Return;P/E\n15/01/2024;10:30;npn;-0,5;\n16/01/2024;;SOL;NaN;7,25\n"),
              ElementsAre("01-15T10:30:00 0 _12m_return=-0.5", "01-16T17:00:01 1 p_e=7.25"));
}

TEST_F(SignalsFile, AFolderMayHaveAFileForEachStockOrSignal) {
  folder_.write("SOL.csv", "date,b\n2024-01-11,2\n");
  folder_.write("all.csv", "date,symbol,a\n2024-01-11,NPN,1\n2024-01-11,XYZ,9\n");
  EXPECT_THAT(read(), ElementsAre("01-11T17:00:01 0 a=1", "01-11T17:00:01 1 b=2"));
  EXPECT_THAT(signals_.other_symbols, ElementsAre("XYZ"));
}

TEST_F(SignalsFile, SaysWhatItDoesNotReadAndWhatClashes) {
  const std::string rows =
      "date,symbol,close,headline,vwap\n2024-01-11,NPN,5,Up,4\n2024-01-11,NPN,5,Down,6\n";
  EXPECT_THAT(read(rows), ElementsAre("01-11T17:00:01 0 vwap=4", "01-11T17:00:01 0 vwap=6"));
  EXPECT_THAT(signals_.warnings, ElementsAre(HasSubstr("\"close\", is not read"), HasSubstr("no numbers"),
                                             HasSubstr("later row")));
  config_.data.strict = true;
  EXPECT_THAT(fault_in(rows), HasSubstr("values that differ"));
}

TEST_F(SignalsFile, AFaultHasItsLineAndCause) {
  EXPECT_THAT(fault_in("2024-01-11,NPN,1\n"), HasSubstr("needs a header"));
  EXPECT_THAT(fault_in("date,symbol\n"), HasSubstr(":1: has no column of signals"));
  EXPECT_THAT(fault_in("date,symbol,a b,A_B\n"), HasSubstr(":1: two columns are named a_b"));
  EXPECT_THAT(fault_in("date,symbol,x\n2024-01-11,NPN,1\n2024-01-12,NPN,inf\n"),
              HasSubstr(":3: x is \"inf\""));
  EXPECT_THAT(fault_in("date,symbol,x\n2024-01-11,NPN,1\nsoon,NPN,1\n"),
              HasSubstr(":3: \"soon\" is not a date"));
}

}  // namespace
}  // namespace indaba::files
