// One market, saved in different ways, must give the same backtest.

#include <cmath>
#include <functional>
#include <utility>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/random.hpp"
#include "config/config.hpp"
#include "market/bar.hpp"
#include "support/process.hpp"

namespace indaba::test {
namespace {

using namespace std::chrono_literals;

struct Row {
  market::Timestamp end;
  std::string symbol;
  market::Bar bar;

  /// The parts of the time in Johannesburg, moved by `shift`.
  std::string local(std::size_t from, std::size_t size, std::chrono::seconds shift = 0s) const {
    return market::format_time(end + shift, 2h).substr(from, size);
  }
  std::string values(char separator = ',') const {
    return fmt::format("{1}{0}{2}{0}{3}{0}{4}{0}{5}", separator, bar.open, bar.high, bar.low, bar.close,
                       bar.volume);
  }
};
using Rows = std::vector<Row>;

/// Random walks in whole cents, with one bar a day if `step` is all 470 minutes of trading.
Rows walks(int days, std::chrono::minutes step) {
  const auto calendar = config::load_calendar({"XJSE"});
  base::Random random(5);
  std::map<std::string, double> closes{{"AGL", 30'000}, {"NPN", 90'000}, {"SBK", 20'000}};
  Rows rows;
  for (auto date = market::make_date(2018, 3, 12); days-- > 0; date += std::chrono::days{1}) {
    const auto session = calendar.session_from(date);
    date = session.date;
    for (auto end = session.open + step; end <= session.continuous_end; end += step) {
      for (auto& [symbol, close] : closes) {
        const double open = std::exchange(close, std::round(close * (1 + 0.01 * random.normal())));
        const auto upto = [&](double most) { return std::ceil(random.uniform(0, most)); };
        rows.push_back({end,
                        symbol,
                        {open, std::max(open, close) + upto(90), std::min(open, close) - upto(90), close,
                         2 + upto(9000)}});
      }
    }
  }
  return rows;
}

std::string text_of(const std::string& header, const Rows& rows,
                    const std::function<std::string(const Row&)>& line) {
  std::string text = header;
  for (const auto& row : rows) text += line(row);
  return text;
}

std::string canonical_days(const Rows& rows) {
  return text_of("date,symbol,open,high,low,close,volume\n", rows, [](const Row& row) {
    return fmt::format("{},{},{}\n", row.local(0, 10), row.symbol, row.values());
  });
}

class SameRun : public testing::Test {
 protected:
  /// Returns the run's folder.
  std::filesystem::path replay(std::vector<std::string> arguments) {
    auto out = folder / fmt::format("run{}", ++runs);
    arguments.insert(arguments.begin(), {"indaba", "replay", "--out", out});
    const auto outcome = run(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return out;
  }

  void expect_same(const std::filesystem::path& clean, const std::string& option,
                   const std::filesystem::path& input) {
    const auto other = replay({option, input});
    for (const auto* name : {"pnl.csv", "controls.csv", "experts.csv"}) {
      EXPECT_TRUE(read_file(other / name) == read_file(clean / name)) << name << " differs for " << input;
    }
  }

  TempDir folder;
  int runs = 0;
};

TEST_F(SameRun, DailyBars) {
  const Rows rows = walks(90, 470min);
  const auto clean = replay({"--daily", folder.write("clean.csv", canonical_days(rows))});

  const auto excel_line = [](const Row& row) {
    return fmt::format("{} SJ Equity;{}/{}/{};R{},00;{};{};{};{}\r\n", row.symbol, row.local(8, 2),
                       row.local(5, 2), row.local(2, 2), row.bar.close, row.bar.open, row.bar.high,
                       row.bar.low, row.bar.volume);
  };
  expect_same(
      clean, "--daily",
      folder.write("excel.csv",
                   text_of("\xef\xbb\xbfsep=;\r\nMy stocks\r\nTicker;Date;PX_LAST;Open;High;Low;Vol.\r\n",
                           {rows.rbegin(), rows.rend()}, excel_line)));

  const auto side_by_side = [](const Row& row) {
    return fmt::format("{},{}{}", row.symbol == "AGL" ? row.local(0, 10) : "", row.values(),
                       row.symbol == "SBK" ? "\n" : "");
  };
  const std::string fields = ",Open,High,Low,Close,Volume";
  expect_same(clean, "--daily",
              folder.write("wide.csv",
                           text_of(fmt::format(",AGLJ.J,,,,,NPNJ.J,,,,,SBKJ.J,,,,\nDate{0}{0}{0}\n", fields),
                                   rows, side_by_side)));

  for (const std::string symbol : {"AGL", "NPN", "SBK"}) {
    folder.write("each/" + symbol + ".JO.csv", text_of("", rows, [&](const Row& row) {
                   return row.symbol == symbol ? fmt::format("{}\t{}\n", row.local(0, 10), row.values('\t'))
                                               : "";
                 }));
  }
  ASSERT_EQ(run({"gzip", folder / "each/NPN.JO.csv"}).status, 0);
  expect_same(clean, "--daily", folder / "each");
}

TEST_F(SameRun, IntradayBarsAndTrades) {
  Rows rows = walks(3, 5min);
  const auto clean = replay(
      {"--bars", folder.write("clean.csv",
                              text_of("time,symbol,open,high,low,close,volume\n", rows, [](const Row& row) {
                                return fmt::format("{},{},{}\n", row.local(0, 25), row.symbol, row.values());
                              }))});

  std::ranges::sort(rows, {}, [](const Row& row) { return std::pair{row.symbol, row.end}; });
  const auto expect_same_as = [&](const std::string& header,
                                  const std::function<std::string(const Row&)>& line) {
    expect_same(clean, "--bars", folder.write(fmt::format("saved{}.csv", runs), text_of(header, rows, line)));
  };
  expect_same_as("Date,Time,Code,Open,High,Low,Close,Volume\n", [](const Row& row) {
    return fmt::format("{},{},{},{}\n", row.local(0, 10), row.local(11, 5, -5min), row.symbol, row.values());
  });
  expect_same_as("datetime|ticker|open|high|low|close|volume\n", [](const Row& row) {
    return fmt::format("{}|{}|{}\n", row.local(0, 19, -2h), row.symbol, row.values('|'));
  });
  expect_same_as("symbol,t,o,h,l,c,v\n", [](const Row& row) {
    std::string minutes;
    const auto start = row.end.time_since_epoch().count() - 300;
    for (int minute = 0; minute < 5; ++minute) {
      const Row part{row.end, row.symbol, minute == 0 ? row.bar : market::Bar::flat(row.bar.close)};
      minutes += fmt::format("{},{}000,{}\n", row.symbol, start + std::int64_t{60} * minute, part.values());
    }
    return minutes;
  });
  expect_same_as("time,symbol,price,volume\n", [](const Row& row) {
    const auto trade = [&](std::chrono::seconds before_end, double price, double volume) {
      return fmt::format("{},{},{},{}\n", row.local(0, 19, -before_end), row.symbol, price, volume);
    };
    const market::Bar& bar = row.bar;
    return trade(300s, bar.open, 1) + trade(100s, bar.high, 1) + trade(1s, bar.low, 1) +
           trade(1s, bar.close, bar.volume - 3);
  });
}

TEST_F(SameRun, ADeclaredSplitMakesNeitherASignalNorAProfit) {
  const Rows rows = walks(140, 470min);
  Rows split = rows;
  const Row& first_after = rows[rows.size() / 2];
  for (auto& [end, symbol, bar] : split) {
    if (symbol != "NPN" || end < first_after.end) continue;
    bar = {bar.open / 10, bar.high / 10, bar.low / 10, bar.close / 10, bar.volume * 10};
  }
  const auto pnl_of = [&](const Rows& market, const std::string& actions) {
    const auto actions_file = folder.write("actions.csv", "date,symbol,split\n" + actions);
    return read_csv(replay({"--daily", folder.write("days.csv", canonical_days(market)), "--set",
                            "data.actions=" + actions_file.string(), "--set", "experts.volatility_of=returns",
                            "--set", "experts.acceleration_offset=0"}) /
                    "pnl.csv");
  };
  const auto plain = pnl_of(rows, "");
  const auto largest_difference = [&](const std::vector<CsvRow>& other) {
    double largest = 0;
    for (std::size_t step = 0; step < plain.size(); ++step) {
      for (const auto* column : {"gross", "cost"}) {
        largest = std::max(
            largest, std::abs(std::stod(plain[step].at(column)) - std::stod(other.at(step).at(column))));
      }
    }
    return largest;
  };
  EXPECT_LT(largest_difference(pnl_of(split, first_after.local(0, 10) + ",NPN,10:1\n")), 1e-12);
  EXPECT_GT(largest_difference(pnl_of(split, "")), 0.01)
      << "an undeclared split must show, or this test is blind";
}

}  // namespace
}  // namespace indaba::test
