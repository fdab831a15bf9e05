#include "hosting.hpp"

#include <charconv>
#include <csignal>
#include <optional>

#include "base/error.hpp"
#include "cli/termination.hpp"
#include "feeds/live.hpp"
#include "monitor/site.hpp"
#include "services/file_source.hpp"
#include "services/ingest_client.hpp"
#include "services/ingest_service.hpp"
#include "services/learner_service.hpp"
#include "store/file_identity.hpp"
#include "store/folder_lock.hpp"
#include "store/results.hpp"

namespace indaba::daemon {
namespace {

/// What each service has of its own.
struct ServiceResources {
  ServiceResources(const std::string& name, const config::Config& config, const std::filesystem::path& state)
      : lock(state, name), log(name, config.monitor.log_level) {}

  store::FolderLock lock;
  services::Log log;
  services::Board board;
};

/// A stream goes on under the rules for reading and mending that it began with, unless data.edition is set.
config::Config with_data_edition(config::Config config, store::Journal& journal) {
  constexpr const char* kNote = "data edition";
  // Journals of the first edition have no note.
  const std::string stored = journal.note(kNote).value_or("1");
  int begun = 0;
  std::from_chars(stored.data(), stored.data() + stored.size(), begun);
  if (journal.latest() == 0) begun = config::kLatestDataEdition;
  if (begun < 1 || begun > config::kLatestDataEdition) {
    throw InputError("the journal was begun under a data.edition that is newer than this program");
  }
  config.data.edition = config.data.edition.value_or(begun);
  if (journal.latest() == 0) journal.set_note(kNote, std::to_string(*config.data.edition));
  return config;
}

class HostedIngest {
 public:
  HostedIngest(const config::Config& config, bus::Context& context, bus::Loop& loop,
               const std::filesystem::path& state)
      : own_("ingest", config, state),
        calendar_(config::load_calendar(config.market)),
        journal_(state / store::kJournalFile, store::Journal::Use::service),
        source_config_(with_data_edition(config, journal_)) {
    service_ = services::start_ingest(
        {config, context, loop, own_.log, own_.board}, journal_,
        [&](feeds::Outlet& outlet, feeds::Resume resume) {
          if (config.feed.kind != config::FeedKind::file) {
            return feeds::open_live_source(loop.context(), source_config_, calendar_, outlet,
                                           std::move(resume), context);
          }
          if (config.data.bars.empty() && config.data.daily.empty()) {
            throw InputError(
                "feed.kind is \"file\", so it needs data.bars or data.daily; or set another kind of feed");
          }
          return services::open_file_source(loop, source_config_, calendar_, journal_, outlet, resume);
        });
    if (config.monitor.ingest_http.empty()) return;
    http_.emplace("monitor.ingest_http", config.monitor.ingest_http, monitor::site_of(own_.board));
  }

  void drain() { service_->drain(); }

 private:
  ServiceResources own_;
  market::Calendar calendar_;
  store::Journal journal_;
  config::Config source_config_;
  std::optional<monitor::HttpServer> http_;
  std::unique_ptr<services::Service> service_;
};

class HostedLearner {
 public:
  HostedLearner(const config::Config& config, bus::Context& context, bus::Loop& loop,
                const std::filesystem::path& state)
      : own_("learner", config, state),
        results_(state / store::kResultsFile, config),
        results_file_(state / store::kResultsFile),
        file_check_(loop) {
    // A commit checks too, but an idle learner makes none.
    file_check_.every(std::chrono::milliseconds{250}, [this] { results_file_.require_in_place(); });
    service_ = services::start_learner({config, context, loop, own_.log, own_.board}, results_);
    if (config.monitor.learner_http.empty()) return;
    ingest_warnings_.emplace(loop, context, config.bus, own_.board);
    http_.emplace("monitor.learner_http", config.monitor.learner_http,
                  monitor::site_of(own_.board, state / store::kResultsFile));
    own_.log.write(services::LogLevel::info, "page",
                   "the page is at http://" + config.monitor.learner_http + "/");
  }

  void drain() { service_->drain(); }

 private:
  ServiceResources own_;
  store::Results results_;
  store::FileIdentity results_file_;
  bus::Timer file_check_;
  std::optional<services::IngestWarnings> ingest_warnings_;
  std::optional<monitor::HttpServer> http_;
  std::unique_ptr<services::Service> service_;
};

}  // namespace

void host(Hosted hosted, const config::Config& config, const std::filesystem::path& state) {
  // A reader of the log that goes away must not take the services with it.
  static_cast<void>(std::signal(SIGPIPE, SIG_IGN));

  bus::Context context(config.bus);
  bus::Loop ingest_loop;
  bus::Loop learner_loop;
  std::optional<HostedIngest> ingest;
  std::optional<HostedLearner> learner;
  std::vector<bus::Loop*> loops;
  if (hosted != Hosted::learner) loops.push_back(&ingest_loop);
  if (hosted != Hosted::ingest) loops.push_back(&learner_loop);
  // Only the loop of a service that is hosted, and has started, ever runs these.
  const cli::GracefulStop stop([&] {
    ingest_loop.post([&] { ingest->drain(); });
    learner_loop.post([&] { learner->drain(); });
  });
  if (hosted != Hosted::learner) ingest.emplace(config, context, ingest_loop, state);
  if (hosted != Hosted::ingest) learner.emplace(config, context, learner_loop, state);
  services::run_together(loops);
}

}  // namespace indaba::daemon
