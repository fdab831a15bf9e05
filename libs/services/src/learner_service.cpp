#include "services/learner_service.hpp"

#include <utility>

#include <fmt/core.h>

#include "bus/follower.hpp"
#include "command_check.hpp"
#include "controls_keeper.hpp"
#include "decision_log.hpp"
#include "learner_status.hpp"

namespace indaba::services {
namespace {

using namespace std::chrono_literals;

constexpr auto kLearnerTick = 250ms;
constexpr auto kLearnerDrainLimit = 1s;
/// How long to keep telling ingest that the stream's end is stored, if it does not answer.
constexpr auto kEndConfirmationLimit = 10s;

class LearnerService final : public Service, bus::Follower::Listener {
 public:
  LearnerService(const Surroundings& around, store::ResultStore& results, store::Saved saved)
      : around_(around),
        results_(&results),
        progress_(std::move(saved.progress)),
        run_(std::move(saved.settings).value_or(store::RunSettings{around.config})),
        engine_(run_.engine_settings(), run_.engine_commands(), saved.checkpoint),
        unit_(config::price_unit(around.config)),
        latest_controls_(progress_.controls),
        decision_log_(around.log, unit_),
        controls_(around.loop.context(), around.context,
                  {bus::Pattern::publisher, "bus.controls", around.config.bus.controls}),
        logs_(around.loop.context(), around.context,
              {bus::Pattern::publisher, "bus.logs", around.config.bus.logs}),
        admin_(around.loop.context(), around.context,
               {bus::Pattern::router, "bus.admin", around.config.bus.admin}),
        follower_(around.loop, around.context, around.config.bus,
                  {progress_.journal_id, progress_.ended ? progress_.event + 1 : engine_.wanted(),
                   progress_.event, progress_.event_crc32},
                  *this),
        tick_(around.loop),
        deadline_(around.loop) {
    around.log.forward_to([this](const wire::LogRecord& record) { on_log(record); });
    admin_.receive([this](bus::Frames request) { on_admin(request); });
    tick_.every(kLearnerTick, [this] { on_tick(); });
    if (!saved.checkpoint_fault.empty()) {
      log(LogLevel::warning, "checkpoint_rebuilt",
          "rebuilding the checkpoint from the journal, as " + saved.checkpoint_fault);
    }
    log(LogLevel::info, "started",
        progress_.event == 0 ? "learner started"
                             : fmt::format("learner started, with events up to {} stored", progress_.event));
    if (progress_.ended) finish_within(kEndConfirmationLimit);
    around.board.post(status());
  }

  ~LearnerService() override { around_.log.forward_to({}); }

  void drain() override {
    draining_ = true;
    finish_within(kLearnerDrainLimit);
    around_.loop.post([this] { finish_if_done(); });
  }

 private:
  bool on_event(const wire::MarketEvent& incoming, bool late) override {
    if (!engine_.accepts(incoming.event)) return false;
    const bool relearning = engine_.is_relearning();
    const auto outcome = engine_.apply(incoming.event, late || incoming.back_filled);
    if (engine_.wanted() != incoming.sequence + 1) follower_.go_back_to(engine_.wanted());
    if (relearning) return true;
    const bool ends = std::holds_alternative<market::StreamEnd>(incoming.event);
    const auto* close = std::get_if<market::DayClose>(&incoming.event);
    checkpoint_due_ = checkpoint_due_ || ends || close != nullptr;
    // After a restart, the events since the checkpoint only bring the state back to what is stored.
    if (engine_.position() == progress_.event) revise_controls();
    if (engine_.position() <= progress_.event) return true;

    results_->record(engine_, outcome);
    latest_controls_.follow_symbols(engine_, outcome);
    for (const auto& decision : outcome.decisions) {
      const bool daily = decision.step.kind == model::StepKind::daily;
      latest_controls_.take(engine_, decision, follower_.journal_id(),
                            daily && close != nullptr ? close->next_open : decision.step.time);
      queue_controls();
    }
    if (outcome.decisions.empty()) revise_controls();
    decision_log_.note(engine_, incoming.event, outcome);
    progress_.event = engine_.position();
    progress_.event_crc32 = incoming.crc32;
    progress_.ended = ends;
    uncommitted_ = true;
    if (ends) finish_within(kEndConfirmationLimit);
    return true;
  }

  void on_batch_end() override {
    if (uncommitted_) commit();
    finish_if_done();
  }

  void on_state(bus::Follower::State before, bus::Follower::State now) override {
    using State = bus::Follower::State;
    if (now == State::joining) {
      log(LogLevel::warning, "ingest_silent", "no word from ingest on " + around_.config.bus.market);
    } else if (now == State::catching_up) {
      recovered_before_ = follower_.counts().recovered;
      log(before == State::live ? LogLevel::warning : LogLevel::info, "gap",
          fmt::format("catching up from event {} to {}", engine_.wanted(), follower_.latest()));
    } else if (before == State::catching_up) {
      log(LogLevel::info, "caught_up",
          fmt::format("caught up at event {}, having fetched {}", engine_.position(),
                      follower_.counts().recovered - recovered_before_));
    } else {
      log(LogLevel::info, "following", "following journal " + follower_.journal_id());
    }
  }

  void on_log(const wire::LogRecord& record) override {
    if (logs_.has_subscribers()) logs_.send({wire::kLogTopic, encode(record)});
    around_.board.post(record);
  }

  void queue_controls() {
    if (controls_.has_subscribers()) unpublished_.push_back(encode(*progress_.controls));
    uncommitted_ = true;
  }

  void revise_controls() {
    if (latest_controls_.revise(engine_, engine_.position() < progress_.event)) queue_controls();
  }

  /// Nothing leaves the service until it is stored.
  void commit() {
    if (checkpoint_due_ && engine_.position() == progress_.event) {
      results_->record_state(engine_);
      results_->record_checkpoint([this] { return engine_.checkpoint(); });
      checkpoint_due_ = false;
    }
    progress_.journal_id = follower_.journal_id();
    results_->commit(progress_);
    uncommitted_ = false;

    for (const auto& bytes : unpublished_) controls_.send({wire::kControlsTopic, bytes});
    unpublished_.clear();
    follower_.acknowledge(progress_.event);
    decision_log_.flush();
  }

  void on_admin(bus::Frames frames) {
    wire::AdminRequest request;
    if (!decode(frames.back(), request)) {
      ++malformed_requests_;
      return;
    }
    auto checked = check_request(request, engine_, run_, progress_);
    if (checked.command) obey(*checked.command);
    wire::AdminReply reply{.status = status(),
                           .differences = std::move(checked.differences),
                           .refusal = std::move(checked.refusal)};
    if (request.command == wire::AdminCommand::controls) reply.controls = progress_.controls;
    if (request.command == wire::AdminCommand::logs) reply.logs = around_.board.records();
    admin_.reply(frames, encode(reply));
  }

  void obey(const store::Command& command) {
    const auto wanted = engine_.wanted();
    results_->record_command(command);
    run_.commands.push_back(command);
    engine_.obey(run_.engine_commands().back());
    if (engine_.wanted() != wanted) follower_.go_back_to(engine_.wanted());
    revise_controls();
    decision_log_.note(command);
    commit();
    on_tick();
  }

  void on_tick() {
    wire::Status now = status();
    const std::string alarm =
        now.problems.empty() ? std::string{reason_for(engine_.account_state())} : now.problems[0];
    wire::Heartbeat heartbeat{.journal_id = progress_.journal_id, .alarm = alarm};
    if (progress_.controls) {
      heartbeat.sequence = progress_.controls->sequence;
      heartbeat.revision = progress_.controls->revision;
    }
    controls_.send({wire::kHeartbeatTopic, encode(heartbeat)});
    around_.board.post(std::move(now));
    log_refusals(around_);
  }

  wire::Status status() const {
    wire::Status now = learner_status(engine_, progress_, follower_, unit_);
    now.counters["malformed_messages"] += static_cast<double>(malformed_requests_);
    now.counters["oversized_messages"] += static_cast<double>(admin_.oversized());
    now.counters["refused_clients"] = static_cast<double>(around_.context.refused_clients());
    return now;
  }

  void finish_if_done() {
    const bool drained = draining_ && follower_.state() != bus::Follower::State::catching_up;
    if (drained || (progress_.ended && follower_.confirmed() == progress_.event)) finish();
  }

  void finish_within(std::chrono::seconds limit) {
    deadline_.after(limit, [this] { finish(); });
  }

  void finish() {
    if (std::exchange(finished_, true)) return;
    checkpoint_due_ = !progress_.ended;
    if (checkpoint_due_) commit();
    log(LogLevel::info, "stopped",
        fmt::format("{}; events up to {} are stored", progress_.ended ? "the stream has ended" : "stopping",
                    progress_.event));
    around_.loop.stop();
  }

  void log(LogLevel level, std::string_view event, const std::string& message) const {
    around_.log.write(level, event, message);
  }

  Surroundings around_;
  store::ResultStore* results_;
  store::StreamPosition progress_;
  store::RunSettings run_;
  engine::Engine engine_;
  market::PriceUnit unit_;
  ControlsKeeper latest_controls_;
  DecisionLog decision_log_;
  bus::Socket controls_;
  bus::Socket logs_;
  bus::Socket admin_;
  bus::Follower follower_;
  bus::Timer tick_;
  bus::Timer deadline_;

  // Waiting for the next commit.
  bool uncommitted_ = false;
  bool checkpoint_due_ = false;
  std::vector<std::string> unpublished_;

  bool draining_ = false;
  bool finished_ = false;
  std::uint64_t recovered_before_ = 0;
  std::uint64_t malformed_requests_ = 0;
};

}  // namespace

std::unique_ptr<Service> start_learner(const Surroundings& around, store::ResultStore& results) {
  return std::make_unique<LearnerService>(around, results, results.restore());
}

}  // namespace indaba::services
