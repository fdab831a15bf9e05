// Backtests, in memory and in folders, and their analysis.

#include "analysis/json.hpp"
#include "bindings.hpp"
#include "files/event_reader.hpp"
#include "files/symbols.hpp"
#include "report/page.hpp"
#include "report/terminal.hpp"
#include "store/journal.hpp"
#include "store/run_folder.hpp"
#include "store/run_in_memory.hpp"
#include "store/summary_text.hpp"
#include "store/text_file.hpp"

namespace indaba::python {
namespace {

/// A run as the analyzer takes it.
struct StoredRun {
  analysis::Run run;
  std::string manifest;
  std::string zone;
};

/// One that was made here, and so also has its tables.
struct Backtest : StoredRun {
  config::Config config;
  std::string provenance;
  store::RunInMemory results;
  std::vector<std::string> notes;
};

std::unique_ptr<Backtest> backtest(Watch& watch, const config::Config& given) {
  auto made = std::make_unique<Backtest>();
  made->config = files::with_plain_symbols(given);
  const config::Config& config = made->config;
  const auto calendar = config::load_calendar(config.market);
  files::EventReader reader(config, calendar);
  engine::Engine engine(config::engine_settings(config));
  std::vector<market::Event> events;
  while (reader.read(events)) {
    while (engine.wanted() <= events.size()) {
      watch.tell("replaying", reader.progress());
      made->results.record(engine, engine.apply(events[engine.wanted() - 1]));
    }
  }
  made->results.record_state(engine);

  made->provenance = reader.provenance_json();
  made->manifest = made->results.finish(config, made->provenance);
  made->zone = config::zone_name(config.market);
  made->notes = reader.summary();
  for (const auto& doubt : store::doubts_about(made->results.outline(), config)) made->notes.push_back(doubt);
  made->run = analysis::run_from("backtest", made->manifest);
  made->run.events = std::move(events);
  made->run.steps.reserve(made->results.decisions().size());
  for (const auto& decision : made->results.decisions())
    made->run.steps.push_back({decision.step, decision.account});
  made->config.data.in_memory.clear();
  return made;
}

/// The engine is deterministic, so running it again gives the folder the very steps that are in memory.
void save(const Backtest& made, Watch& watch, const std::filesystem::path& path) {
  store::RunFolder folder(path);
  {
    store::Journal journal(folder.journal_file(), store::Journal::Use::backtest);
    journal.guard(made.config);
    journal.set_note("provenance", made.provenance);
    engine::Engine engine(config::engine_settings(made.config));
    for (const market::Event& event : made.run.events) {
      watch.tell("saving",
                 static_cast<double>(journal.latest()) / static_cast<double>(made.run.events.size()));
      journal.append(event, false);
      folder.record(engine, engine.apply(event));
    }
    journal.commit();
    folder.record_state(engine);
  }
  folder.finish(made.config, made.provenance);
}

StoredRun load(const std::filesystem::path& folder) {
  StoredRun stored{analysis::read_run(folder), store::read_text(folder / "run.json")};
  stored.zone = config::zone_name(stored.run.config.market);
  return stored;
}

auto analyze(const StoredRun& stored, Watch& watch, double level, int simulations, std::uint64_t seed,
             std::size_t skip, std::size_t periods, std::size_t window_days, int blocks, int mean_block,
             int draws, int jobs) {
  const analysis::Options options{.min_t = {level, simulations, seed},
                                  .skip = skip,
                                  .periods = periods,
                                  .blocks = blocks,
                                  .window_days = window_days,
                                  .jobs = jobs,
                                  .spa = {mean_block, draws}};
  const auto result = analysis::analyze(stored.run, options, watch.progress());
  return std::tuple{to_json(result), report::text_of(result), report::page(result)};
}

py::dict table(const Backtest& made, const std::string& name) {
  using store::RunInMemory;
  static const std::map<std::string, store::ResultTable (RunInMemory::*)() const> tables{
      {"pnl", &RunInMemory::pnl_table},         {"controls", &RunInMemory::controls_table},
      {"experts", &RunInMemory::experts_table}, {"fills", &RunInMemory::fills_table},
      {"account", &RunInMemory::account_table}, {"members", &RunInMemory::members_table}};
  return columns_of((made.results.*tables.at(name))());
}

}  // namespace

void bind_runs(py::module_& module) {
  py::class_<StoredRun>(module, "StoredRun")
      .def_readonly("manifest", &StoredRun::manifest)
      .def_readonly("zone", &StoredRun::zone)
      .def_property_readonly("account_wealth",
                             [](const StoredRun& self) { return self.run.steps.back().account.wealth(); })
      .def("analyze", analyze, "watch"_a, "level"_a, "simulations"_a, "seed"_a, "skip"_a, "periods"_a,
           "window_days"_a, "blocks"_a, "mean_block"_a, "draws"_a, "jobs"_a, WithoutGil{});
  py::class_<Backtest, StoredRun>(module, "Backtest")
      .def_readonly("notes", &Backtest::notes)
      .def("table", table)
      .def("save", save, "watch"_a, "folder"_a, WithoutGil{});
  module.def("backtest", backtest, "watch"_a, "config"_a, WithoutGil{});
  module.def("load", load, WithoutGil{});
  module.def("copy_run", store::copy_run, WithoutGil{});
}

}  // namespace indaba::python
