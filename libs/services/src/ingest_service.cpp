#include "services/ingest_service.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "base/text.hpp"
#include "bus/socket.hpp"
#include "day_log.hpp"
#include "files/live_signals.hpp"
#include "stream_changes.hpp"

namespace indaba::services {
namespace {

using namespace std::chrono_literals;

constexpr auto kIngestTick = 250ms;
/// How long a learner gets to store the last events, after a signal.
constexpr auto kIngestDrainLimit = 1s;
/// How long a finished journal is served, for a learner to hear again that it has it all.
constexpr auto kFinishedJournalLinger = 2s;
/// How far a source that can wait may run ahead of the learner. With a batch more, it fits the sockets'
/// queues.
constexpr std::uint64_t kMostUnacknowledged = 512;
constexpr std::size_t kMostSignalsInADay = 5'000'000;
constexpr const char* kDeliveredNote = "delivered";

/// By StockId, as each entered the stream.
std::vector<std::string> symbols_in(store::Journal& journal) {
  std::vector<std::string> symbols;
  for (const auto& event : journal.start_and_opens()) {
    if (const auto* start = std::get_if<market::StreamStart>(&event)) symbols = start->symbols;
    if (const auto* open = std::get_if<market::DayOpen>(&event))
      std::ranges::transform(open->listings, std::back_inserter(symbols), &market::Listing::symbol);
  }
  return symbols;
}

class IngestService final : public Service, feeds::Outlet {
 public:
  IngestService(const Surroundings& around, store::Journal& journal, const SourceFactory& open_source)
      : around_(around),
        journal_(&journal),
        market_(around.loop.context(), around.context,
                {bus::Pattern::publisher, "bus.market", around.config.bus.market}),
        // A reply can be a megabyte, so few are queued for a client that does not read them.
        recovery_(around.loop.context(), around.context,
                  {.pattern = bus::Pattern::router,
                   .key = "bus.recovery",
                   .endpoint = around.config.bus.recovery,
                   .queue_length = 64}),
        tick_(around.loop),
        deadline_(around.loop),
        changes_(around.config, journal) {
    feeds::Resume resume{{},
                         journal.since_last_whole_day(),
                         journal.held_observations(),
                         journal.held_actions(),
                         journal.note("provenance").value_or(""),
                         changes_.all()};
    if (journal.latest() > 0) {
      resume.start = std::get<market::StreamStart>(journal.at(1).event);
      day_log_.set_symbols(changes_.all().empty() ? resume.start->symbols : symbols_in(journal));
      ended_ = std::holds_alternative<market::StreamEnd>(resume.recent.back());
    }
    if (!changes_.all().empty()) day_log_.follow_only(changes_.all().back().settings.symbols);
    around.log.forward_to([this](const wire::LogRecord& record) {
      around_.board.keep_warning(record);
      market_.send({wire::kLogTopic, encode(record)});
    });
    log(LogLevel::info, "started",
        fmt::format("ingest started on journal {}, which has {} events", journal.id(), journal.latest()));
    // A source makes its events without signals, so it is shown the start as it made it.
    follow_signals(resume.start && !std::exchange(resume.start->signals, {}).empty());
    try {
      source_ = open_source(*this, std::move(resume));
    } catch (...) {
      around.log.forward_to({});
      throw;
    }
    recovery_.receive([this](bus::Frames request) { on_request(request); });
    tick_.every(kIngestTick, [this] { on_tick(); });
    if (ended_ && journal.note(kDeliveredNote)) deadline_.after(kFinishedJournalLinger, [this] { finish(); });
    on_tick();
  }

  ~IngestService() override {
    source_.reset();
    around_.log.forward_to({});
  }

  void drain() override {
    draining_ = true;
    deadline_.after(kIngestDrainLimit, [this] { finish(); });
    if (!acknowledged_ || acknowledged_ == journal_->latest()) finish();
  }

 private:
  /// A file feed's events come with their signals.
  void follow_signals(bool stream_has_them) {
    const auto& config = around_.config;
    if (config.feed.kind == config::FeedKind::file || (config.data.signals.empty() && !stream_has_them))
      return;
    signals_.emplace(config, journal_->start_and_opens(),
                     files::LiveSignals::Host{[this] { return journal_->held_signals(); },
                                              [this](std::string_view event, const std::string& message) {
                                                count(event, 1);
                                                log(LogLevel::warning, event, message);
                                              }});
  }

  void emit(std::span<const market::Event> events, feeds::Timeliness timeliness) override {
    std::vector<market::Event> stamped;
    if (signals_) {
      for (const auto& event : events) {
        signals_->stamp(stamped.emplace_back(event));
        if (std::holds_alternative<market::DayClose>(event)) signals_today_ = 0;
      }
      events = stamped;
    }
    unpublished_.clear();
    for (const auto& event : events) {
      unpublished_.push_back(journal_->append(event, timeliness == feeds::Timeliness::back_filled));
    }
    journal_->commit();
    for (const auto& bytes : unpublished_) market_.send({wire::kEventTopic, bytes});
    for (const auto& event : events) day_log_.follow(event, around_.log);
    if (!events.empty() && std::holds_alternative<market::StreamEnd>(events.back())) {
      ended_ = true;
      log(LogLevel::info, "ended", "the data has ended; waiting for the learner to store it all");
    }
  }

  bool has_room() const override {
    return !draining_ && journal_->latest() < acknowledged_.value_or(0) + kMostUnacknowledged;
  }

  void hold(std::span<const market::Observation> observations) override {
    for (const auto& observation : observations) journal_->hold(observation);
    journal_->commit();
  }

  void hold(const market::CorporateAction& action) override {
    journal_->hold(action);
    journal_->commit();
  }

  std::span<const std::string> signal_names() const override {
    return signals_ ? signals_->names() : std::span<const std::string>{};
  }

  bool hold(std::span<const market::SignalReport> signals) override {
    if (signals_today_ + signals.size() > kMostSignalsInADay) return false;
    signals_today_ += signals.size();
    for (const auto& signal : signals) journal_->hold(signal);
    journal_->commit();
    signals_.value().add(signals);
    return true;
  }

  void describe(const std::string& provenance_json) override {
    journal_->set_note("provenance", provenance_json);
  }

  void log(LogLevel level, std::string_view event, const std::string& message) override {
    around_.log.write(level, event, message);
  }
  void count(std::string_view what, double amount) override {
    counters_["feed:" + std::string{what}] += amount;
  }
  void set_alarm(const std::string& reason) override { alarm_ = base::printable(reason); }

  void on_request(bus::Frames frames) {
    wire::RecoveryRequest request;
    if (!decode(frames.back(), request)) {
      ++counters_["malformed_messages"];
      return;
    }
    if (!request.configuration.empty() || request.wants_warnings) return answer_operator(frames, request);
    const bool had_room = has_room();
    if (request.journal_id == journal_->id() && request.stored_sequence <= journal_->latest()) {
      acknowledged_ = request.stored_sequence;
    }
    const bool all_stored = acknowledged_ == journal_->latest();
    if (all_stored && ended_) {
      journal_->set_note(kDeliveredNote, "yes");
      journal_->commit();
    }
    recovery_.reply(frames, encode(wire::RecoveryReply{journal_->id(), journal_->latest(),
                                                       journal_->read_from(request.from_sequence),
                                                       request.stored_sequence}));
    if (all_stored && (ended_ || draining_)) return finish();
    // A learner that is starting over needs more than the moment that a finished journal is kept open for.
    if (ended_ && !draining_ && request.from_sequence > 0) deadline_.cancel();
    if (!had_room && has_room()) source_->wake();
  }

  void answer_operator(bus::Frames frames, const wire::RecoveryRequest& request) {
    wire::RecoveryReply reply{journal_->id(), journal_->latest()};
    if (request.wants_warnings) {
      for (const auto& record : around_.board.warnings()) reply.warnings.push_back(encode(record));
    }
    if (!request.configuration.empty()) {
      auto [change, applied] =
          changes_.consider(request.configuration, request.apply, ended_ ? nullptr : source_.get());
      for (const auto& difference : applied) log(LogLevel::info, "stream_changed", difference);
      if (!applied.empty()) day_log_.follow_only(changes_.all().back().settings.symbols);
      reply.change = std::move(change);
    }
    recovery_.reply(frames, encode(reply));
  }

  void on_tick() {
    journal_->commit();  // A description may be waiting; and this notices a file that has gone.
    market_.send(
        {wire::kHeartbeatTopic, encode(wire::Heartbeat{journal_->id(), journal_->latest(), alarm_})});
    wire::Status status{.service = "ingest",
                        .state = ended_ ? "finished" : "running",
                        .journal_id = journal_->id(),
                        .stored_sequence = acknowledged_.value_or(0),
                        .latest_sequence = journal_->latest(),
                        .counters = counters_};
    if (!alarm_.empty()) status.problems.push_back(alarm_);
    status.counters["oversized_messages"] = static_cast<double>(recovery_.oversized());
    status.counters["refused_clients"] = static_cast<double>(around_.context.refused_clients());
    around_.board.post(std::move(status));
    log_refusals(around_);
  }

  void finish() {
    if (std::exchange(finished_, true)) return;
    journal_->commit();
    log(LogLevel::info, "stopped", fmt::format("stopping; the journal has {} events", journal_->latest()));
    around_.loop.stop();
  }

  Surroundings around_;
  store::Journal* journal_;
  bus::Socket market_;
  bus::Socket recovery_;
  bus::Timer tick_;
  bus::Timer deadline_;
  StreamChanges changes_;
  DayLog day_log_;
  std::vector<std::string> unpublished_;
  std::optional<files::LiveSignals> signals_;
  std::size_t signals_today_ = 0;  // Held since the last close.

  std::optional<std::uint64_t> acknowledged_;  // Empty until a learner is heard from.
  bool ended_ = false;
  bool draining_ = false;
  bool finished_ = false;
  std::string alarm_;
  std::map<std::string, double> counters_{{"malformed_messages", 0}};
  std::unique_ptr<feeds::Source> source_;
};

}  // namespace

std::unique_ptr<Service> start_ingest(const Surroundings& around, store::Journal& journal,
                                      const SourceFactory& open_source) {
  return std::make_unique<IngestService>(around, journal, open_source);
}

}  // namespace indaba::services
