#include "services/backtest.hpp"

#include "services/file_source.hpp"
#include "services/ingest_service.hpp"
#include "services/learner_service.hpp"

namespace indaba::services {
namespace {

void stream(config::Config config, files::EventReader& reader, store::RunFolder& folder,
            const std::function<void(double)>& on_progress) {
  config.bus = {"inproc://market", "inproc://recovery", "inproc://controls", "inproc://admin",
                "inproc://logs"};
  store::Journal journal(folder.journal_file(), store::Journal::Use::backtest);
  bus::Context context(config.bus);
  bus::Loop ingest_loop;
  bus::Loop learner_loop;
  Log ingest_log;
  Log learner_log;
  Board board;

  const auto ingest = start_ingest({config, context, ingest_loop, ingest_log, board}, journal,
                                   [&](feeds::Outlet& outlet, const feeds::Resume&) {
                                     return open_file_source(ingest_loop, reader, journal, outlet,
                                                             {.on_progress = on_progress});
                                   });
  const auto learner = start_learner({config, context, learner_loop, learner_log, board}, folder);
  run_together(std::array{&learner_loop, &ingest_loop});
}

}  // namespace

std::vector<std::string> backtest(const config::Config& config, store::RunFolder& folder,
                                  const std::function<void(double)>& on_progress) {
  const auto calendar = config::load_calendar(config.market);
  files::EventReader reader(config, calendar);
  stream(config, reader, folder, on_progress);
  folder.finish(config, reader.provenance_json());
  return reader.summary();
}

}  // namespace indaba::services
