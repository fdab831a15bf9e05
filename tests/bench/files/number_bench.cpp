// Whether the hand-made parsing and printing of numbers pay, against the libraries that they stand in for.

#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <vector>

#include <benchmark/benchmark.h>
#include <fmt/compile.h>

#include "base/csv_out.hpp"
#include "base/random.hpp"
#include "text/short_number.hpp"

namespace indaba::files {
namespace {

constexpr std::int64_t kNumbers = 100'000;

/// Prices in dollars and cents, with a volume for every four.
template <class Parse>
void parsing(benchmark::State& state, Parse parse) {
  base::Random random(1);
  std::vector<std::string> cells;
  for (std::int64_t index = 0; index < kNumbers; ++index) {
    const double number = std::round(std::exp(random.uniform(7, 12))) / (index % 5 == 4 ? 1 : 100);
    // The parser may look at eight bytes.
    cells.emplace_back(fmt::to_string(number)).reserve(8);
  }
  while (state.KeepRunningBatch(kNumbers)) {
    for (const auto& cell : cells) benchmark::DoNotOptimize(parse(cell));
  }
}
BENCHMARK_CAPTURE(parsing, short_number,
                  [](std::string_view cell) { return parse_short_number(cell, DecimalMark::point); });
BENCHMARK_CAPTURE(parsing, number,
                  [](std::string_view cell) { return parse_number(cell, DecimalMark::point); });
BENCHMARK_CAPTURE(parsing, from_chars, [](std::string_view cell) {
  double number = 0;
  std::from_chars(cell.data(), cell.data() + cell.size(), number);
  return number;
});

/// Weights, as in controls.csv.
template <class Print>
void printing(benchmark::State& state, Print print) {
  base::Random random(1);
  std::vector<double> numbers(kNumbers);
  for (double& number : numbers) number = random.uniform(-0.2, 0.2);
  std::string text;
  while (state.KeepRunningBatch(kNumbers)) {
    text.clear();
    for (const double number : numbers) print(text, number);
    benchmark::DoNotOptimize(text.data());
  }
}
BENCHMARK_CAPTURE(printing, append_number, &base::append_number);
BENCHMARK_CAPTURE(printing, fmt, [](std::string& text, double number) {
  std::array<char, 32> digits{};
  text.append(digits.data(), fmt::format_to(digits.data(), FMT_COMPILE("{}"), number));
});
BENCHMARK_CAPTURE(printing, to_chars, [](std::string& text, double number) {
  std::array<char, 32> digits{};
  text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr);
});

}  // namespace
}  // namespace indaba::files
