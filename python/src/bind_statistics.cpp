// The tests of luck, and sweeps. Each gives the program's own documents, from which Python takes the figures.

#include <algorithm>

#include "analysis/json.hpp"
#include "analysis/sweep.hpp"
#include "base/error.hpp"
#include "bindings.hpp"
#include "report/page.hpp"
#include "report/terminal.hpp"
#include "store/text_file.hpp"

namespace indaba::python {
namespace {

/// As JSON, and as text.
using Figures = std::pair<std::string, std::string>;

stats::Matrix matrix_of(const Array<double>& array) {
  const auto cells = array.unchecked<2>();
  stats::Matrix matrix(cells.shape(0), cells.shape(1));
  for (py::ssize_t row = 0; row < cells.shape(0); ++row) {
    for (py::ssize_t column = 0; column < cells.shape(1); ++column) matrix(row, column) = cells(row, column);
  }
  return matrix;
}

void require_testable(const auto& result) {
  if (!result) throw InputError("not testable: " + std::string{result.reason()});
}

Figures statarb(Watch& watch, const std::vector<double>& profits, const std::string& name, double level,
                int simulations, std::uint64_t seed, int jobs) {
  const auto* const model = std::ranges::find(stats::kProfitModels, name, &stats::ProfitModel::name);
  if (model == stats::kProfitModels.end()) throw InputError("model must be cm, um, cmc or umc, not " + name);
  analysis::Workers workers(jobs, watch.progress());
  workers.begin("simulating");
  const auto test =
      analysis::test_arbitrage(profits, *model, {level, simulations, seed}, workers.for_each(0.5));
  require_testable(test.result);
  return {analysis::to_json(test), report::text_of(test)};
}

Figures pbo(Watch& watch, const Array<double>& trials, int blocks) {
  const stats::Matrix profits = matrix_of(trials);
  const py::gil_scoped_release released;
  const auto result =
      stats::overfitting(profits, blocks, [&](double done) { watch.tell("splitting", done); });
  require_testable(result);
  return {analysis::to_json(result), report::text_of(*result)};
}

Figures spa(Watch& watch, const Array<double>& trials, const std::vector<std::string>& names, int mean_block,
            int draws, std::uint64_t seed, int jobs) {
  const stats::Matrix excess = matrix_of(trials);
  const py::gil_scoped_release released;
  analysis::Workers workers(jobs, watch.progress());
  workers.begin("bootstrap");
  const analysis::EdgeTest test{names,
                                stats::test_spa(excess, {mean_block, draws, seed}, workers.for_each(1))};
  require_testable(test.result);
  return {analysis::to_json(test), report::text_of(test)};
}

auto sweep(Watch& watch, const config::Config& config,
           const std::vector<std::pair<std::string, std::vector<std::string>>>& vary,
           const std::string& rank_by, const std::string& fold, const std::filesystem::path& out, int blocks,
           int mean_block, int draws, std::uint64_t seed, int jobs) {
  analysis::SweepOptions options{
      .out = out, .spa = {mean_block, draws, seed}, .blocks = blocks, .jobs = jobs};
  if (!rank_by.empty()) options.measure = analysis::measure_named(rank_by);
  if (!fold.empty()) options.fold = analysis::fold_length_named(fold);
  std::vector<config::SweepAxis> axes;
  axes.reserve(vary.size());
  for (const auto& [key, values] : vary) axes.push_back({key, values});

  const auto result = analysis::sweep({config, axes}, options, watch.progress());
  const analysis::Ranking& ranking = result.ranking.value();
  const std::string page = report::page(ranking);
  if (!out.empty()) store::replace_file(out / "sweep.html", page);
  return std::pair{std::tuple{to_json(ranking), report::text_of(ranking), page, to_csv(ranking)},
                   result.data_summary};
}

}  // namespace

void bind_statistics(py::module_& module) {
  module.def("look_like_levels",
             [](const Array<double>& values) { return analysis::look_like_levels(values_of(values)); });
  module.def("statarb", statarb, "watch"_a, "profits"_a, "model"_a, "level"_a, "simulations"_a, "seed"_a,
             "jobs"_a, WithoutGil{});
  module.def("pbo", pbo, "watch"_a, "trials"_a, "blocks"_a);
  module.def("spa", spa, "watch"_a, "trials"_a, "names"_a, "mean_block"_a, "draws"_a, "seed"_a, "jobs"_a);
  module.def("sweep", sweep, "watch"_a, "config"_a, "axes"_a, "rank_by"_a, "fold"_a, "out"_a, "blocks"_a,
             "mean_block"_a, "draws"_a, "seed"_a, "jobs"_a, WithoutGil{});
}

}  // namespace indaba::python
