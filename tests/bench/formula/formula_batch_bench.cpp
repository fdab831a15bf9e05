// Indaba's half of against_pandas.py: formula_batch_bench FOLDER STOCKS FORMULA...
//
// Streams the bars of FOLDER/bars through the formulas, and writes FOLDER/values. Both are raw doubles, by
// day. Prints the median seconds on each instruction set, parsing and the copying out of every value
// included.

#include <filesystem>
#include <fstream>

#include <fmt/core.h>

#include "bench/timing.hpp"
#include "formula/evaluator.hpp"

namespace indaba::bench {
namespace {

void evaluate(std::span<const std::string> texts, std::span<const market::Bar> bars, std::size_t stocks,
              base::InstructionSet set, double* values) {
  formula::Graph graph;
  std::vector<formula::NodeId> nodes;
  for (const auto& text : texts) nodes.push_back(graph.add({text, ""}));
  formula::Evaluator evaluator(graph, stocks, 0, set);
  for (; !bars.empty(); bars = bars.subspan(stocks)) {
    evaluator.step(bars.first(stocks));
    for (const auto node : nodes) values = std::ranges::copy(evaluator.values(node), values).out;
  }
}

void run(const std::filesystem::path& folder, std::size_t stocks, std::span<const std::string> texts) {
  std::vector<market::Bar> bars(file_size(folder / "bars") / sizeof(market::Bar));
  std::ifstream(folder / "bars", std::ios::binary)
      .read(reinterpret_cast<char*>(bars.data()), std::ssize(bars) * std::streamsize{sizeof(market::Bar)});
  std::vector<double> values(bars.size() * texts.size());
  for (const auto set : base::available_instruction_sets()) {
    std::vector<double> times(5);
    for (double& time : times)
      time = microseconds_of([&] { evaluate(texts, bars, stocks, set, values.data()); });
    fmt::print("{} {}\n", name_of(set), median(times) / 1e6);
  }
  std::ofstream(folder / "values", std::ios::binary)
      .write(reinterpret_cast<const char*>(values.data()),
             std::ssize(values) * std::streamsize{sizeof(double)});
}

}  // namespace
}  // namespace indaba::bench

int main(int argc, char** argv) {
  const std::vector<std::string> words(argv, argv + argc);
  if (words.size() < 4) return 2;
  indaba::bench::run(words[1], std::stoul(words[2]), std::span{words}.subspan(3));
}
