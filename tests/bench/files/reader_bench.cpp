// How fast canonical files are read, and that time grows with the rows while memory does not. Run one
// benchmark at a time, with --benchmark_filter, for peak_MiB to be its own.

#include <sys/resource.h>

#include <cmath>
#include <fstream>

#include <benchmark/benchmark.h>

#include "base/random.hpp"
#include "files/canonical_csv.hpp"
#include "files/event_reader.hpp"
#include "support/files.hpp"

namespace indaba::files {
namespace {

constexpr std::size_t kStocks = 20;
constexpr int kHalfYearDays = 126;

/// Five-minute bars in dollars and cents, like a vendor's.
void write_bars(const std::filesystem::path& path, const market::Calendar& calendar, std::int64_t days) {
  market::StreamStart start{.intraday = true};
  for (std::size_t stock = 0; stock < kStocks; ++stock)
    start.symbols.push_back("S" + std::to_string(100 + stock));
  base::Random random(1);
  CanonicalCsv csv(std::vector<bool>(kStocks, true));
  std::ofstream file(path);
  std::string text;
  csv.append(text, start);
  for (market::Date date = market::make_date(2015, 1, 1); days-- > 0; date += std::chrono::days{1}) {
    const market::Session session = calendar.session_from(date);
    date = session.date;
    csv.append(text, market::DayOpen{session});
    for (market::Slice slice{session.open}; slice.end < session.close; slice.stock_bars.clear()) {
      slice.end += start.bar_length;
      while (slice.stock_bars.size() < kStocks) {
        const double cents = std::round(random.uniform(20'000, 21'000));
        const double volume = std::round(random.uniform(1e4, 1e6));
        slice.stock_bars.push_back(
            {{cents / 100, (cents + 31) / 100, (cents - 17) / 100, (cents + 5) / 100, volume},
             market::Quality::traded});
      }
      csv.append(text, slice);
    }
    file << text;
    text.clear();
  }
}

enum class Extent { survey, whole };

void measure(benchmark::State& state, const std::filesystem::path& path, Extent extent) {
  const auto config = config::load({}, {"market.calendar=XNYS", "data.bars=" + path.string()});
  const auto calendar = config::load_calendar(config.market);
  std::vector<market::Event> events;
  while (state.KeepRunning()) {
    EventReader reader(config, calendar);
    while (extent == Extent::whole && reader.read(events)) events.clear();
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MiB"] = static_cast<double>(usage.ru_maxrss) / 1024;
  state.SetBytesProcessed(state.iterations() * static_cast<std::int64_t>(std::filesystem::file_size(path)));
}

void synthetic_days(benchmark::State& state) {
  const test::TempDir folder;
  write_bars(folder / "bars.csv", config::load_calendar({"XNYS"}), state.range(0));
  measure(state, folder / "bars.csv", Extent::whole);
}
BENCHMARK(synthetic_days)
    ->Arg(kHalfYearDays)
    ->Arg(std::int64_t{10} * kHalfYearDays)
    ->Unit(benchmark::kMillisecond);

void us_5min(benchmark::State& state, Extent extent) {
  if (const auto path = test::outside_file("data/us_5min.csv")) {
    measure(state, *path, extent);
  } else {
    state.SkipWithError("the real market data is absent");
  }
}
BENCHMARK_CAPTURE(us_5min, survey, Extent::survey)->Unit(benchmark::kMillisecond);
BENCHMARK_CAPTURE(us_5min, whole, Extent::whole)->Unit(benchmark::kMillisecond);

}  // namespace
}  // namespace indaba::files
