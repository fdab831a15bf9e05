#include "services/learner_service.hpp"

#include <utility>

#include <fmt/core.h>

#include "bus/follower.hpp"
#include "learner_status.hpp"
#include "learner_story.hpp"

namespace indaba::services {
namespace {

using namespace std::chrono_literals;

constexpr auto kLearnerTick = 250ms;
constexpr auto kLearnerDrainLimit = 2s;
/// How long to keep telling ingest that the stream's end is stored, if it does not answer.
constexpr auto kFarewellLimit = 10s;

class LearnerService final : public Service, bus::Follower::Listener {
 public:
  LearnerService(const Surroundings& around, store::ResultStore& ledger, store::Saved saved)
      : around_(around),
        ledger_(&ledger),
        progress_(std::move(saved.progress)),
        desk_(around.config, std::move(saved.commands), saved.checkpoint),
        controls_(around.loop.context(), around.context,
                  {bus::Pattern::publisher, "bus.controls", around.config.bus.controls}),
        logs_(around.loop.context(), around.context,
              {bus::Pattern::publisher, "bus.logs", around.config.bus.logs}),
        admin_(around.loop.context(), around.context,
               {bus::Pattern::router, "bus.admin", around.config.bus.admin}),
        follower_(around.loop, around.context, around.config.bus,
                  {progress_.journal_id, (progress_.ended ? progress_.event : desk_.position()) + 1,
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
    if (progress_.ended) finish_within(kFarewellLimit);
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
    if (!desk_.accepts(incoming.event)) return false;
    const auto outcome = desk_.apply(incoming.event, late || incoming.back_filled);
    const bool ends = std::holds_alternative<market::StreamEnd>(incoming.event);
    const auto* close = std::get_if<market::DayClose>(&incoming.event);
    checkpoint_due_ = checkpoint_due_ || ends || close != nullptr;
    // After a restart, the events since the checkpoint only bring the state back to what is stored.
    if (desk_.position() <= progress_.event) return true;

    desk_.record(outcome, *ledger_);
    for (const auto& decision : outcome.decisions) {
      const bool daily = decision.step.kind == model::StepKind::daily;
      queue_controls(decision, daily && close != nullptr ? close->next_open : decision.step.time);
    }
    tell_story(desk_, incoming.event, outcome, around_.log, remarks_);
    progress_.event = desk_.position();
    progress_.event_crc32 = incoming.crc32;
    progress_.ended = ends;
    uncommitted_ = true;
    if (ends) finish_within(kFarewellLimit);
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
          fmt::format("catching up from event {} to {}", desk_.position() + 1, follower_.latest()));
    } else if (before == State::catching_up) {
      log(LogLevel::info, "caught_up",
          fmt::format("caught up at event {}, having fetched {}", desk_.position(),
                      follower_.counts().recovered - recovered_before_));
    } else {
      log(LogLevel::info, "following", "following journal " + follower_.journal_id());
    }
  }

  void on_log(const wire::LogRecord& record) override {
    if (logs_.has_subscribers()) logs_.send({wire::kLogTopic, encode(record)});
    around_.board.post(record);
  }

  void queue_controls(const store::Decision& decision, market::Timestamp applies_from) {
    const model::Step& step = decision.step;
    if (!progress_.controls) {
      const std::vector<double> zeros(step.weights.size());
      progress_.controls = {.journal_id = follower_.journal_id(),
                            .symbols = desk_.learner().universe(),
                            .intraday = zeros,
                            .daily = zeros};
    }
    wire::Controls& controls = *progress_.controls;
    controls.sequence = decision.sequence;
    controls.event_sequence = decision.event;
    controls.step = step.kind;
    controls.decided_on = step.time;
    controls.applies_from = applies_from;
    controls.utc_offset = step.utc_offset;
    controls.catching_up = decision.catching_up;
    controls.halted = desk_.account().state() != engine::State::trading;
    (step.kind == model::StepKind::daily ? controls.daily : controls.intraday)
        .assign(step.weights.begin(), step.weights.end());
    if (controls_.has_subscribers()) unpublished_.push_back(encode(controls));
  }

  /// Nothing leaves the service until it is stored.
  void commit() {
    if (checkpoint_due_ && desk_.position() == progress_.event) {
      ledger_->record_experts(desk_.learner().experts(), desk_.learner().expert_wealth());
      ledger_->record_checkpoint([this] { return desk_.checkpoint(); });
      checkpoint_due_ = false;
    }
    progress_.journal_id = follower_.journal_id();
    ledger_->commit(progress_);
    uncommitted_ = false;

    for (const auto& bytes : unpublished_) controls_.send({wire::kControlsTopic, bytes});
    unpublished_.clear();
    follower_.acknowledge(progress_.event);
    for (auto& remark : remarks_)
      around_.log.write(remark.level, remark.event, remark.message, std::move(remark.fields));
    remarks_.clear();
  }

  void on_admin(bus::Frames request) {
    auto command = wire::AdminCommand::status;
    if (!decode(request.back(), command)) {
      ++malformed_requests_;
      return;
    }
    if (command >= wire::AdminCommand::halt) obey(command);
    wire::AdminReply reply{status()};
    if (command == wire::AdminCommand::controls) reply.controls = progress_.controls;
    if (command == wire::AdminCommand::logs) reply.logs = around_.board.records();
    admin_.reply(request, encode(reply));
  }

  void obey(wire::AdminCommand command) {
    const store::Command placed{progress_.event, command};
    ledger_->record_command(placed);
    desk_.obey(placed);
    commit();
    on_tick();
    if (command == wire::AdminCommand::resume)
      return log(LogLevel::info, "resumed", "the operator resumed trading");
    log(LogLevel::warning, "halted",
        command == wire::AdminCommand::halt
            ? "the operator halted trading; the account keeps what it holds"
            : "the operator halted trading; the account is closing its positions");
  }

  void on_tick() {
    wire::Status now = status();
    const std::string alarm =
        now.problems.empty() ? std::string{reason_for(desk_.account_state())} : now.problems[0];
    const auto latest = progress_.controls ? progress_.controls->sequence : 0;
    controls_.send({wire::kHeartbeatTopic, encode(wire::Heartbeat{progress_.journal_id, latest, alarm})});
    around_.board.post(std::move(now));
    log_refusals(around_);
  }

  wire::Status status() const {
    wire::Status now = learner_status(desk_, progress_, follower_);
    now.figures["account_capital"] = around_.config.account.capital;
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
  store::ResultStore* ledger_;
  store::Progress progress_;
  Desk desk_;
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
  std::vector<Remark> remarks_;

  bool draining_ = false;
  bool finished_ = false;
  std::uint64_t recovered_before_ = 0;
  std::uint64_t malformed_requests_ = 0;
};

}  // namespace

std::unique_ptr<Service> start_learner(const Surroundings& around, store::ResultStore& ledger) {
  return std::make_unique<LearnerService>(around, ledger, ledger.restore());
}

}  // namespace indaba::services
