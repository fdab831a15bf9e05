#include "monitor/watcher.hpp"

#include <utility>

#include <fmt/core.h>

namespace indaba::monitor {
namespace {

constexpr std::chrono::seconds kWatchTick{1};
constexpr int kTicksOfSilence = 3;
constexpr std::size_t kMaxLogBytes = 4 << 20;
constexpr std::size_t kMostServices = 16;

bus::SocketOptions log_subscription(std::string key, const std::string& endpoint,
                                    const std::string& server_key) {
  return {bus::Pattern::subscriber, std::move(key), endpoint, server_key, {std::string{wire::kLogTopic}}};
}

}  // namespace

Watcher::Watcher(bus::Loop& loop, bus::Context& context, const config::BusSettings& settings,
                 Listener listener)
    : listener_(std::move(listener)),
      admin_endpoint_(settings.admin),
      logs_(loop.context(), context,
            log_subscription("bus.logs", settings.logs, settings.learner_public_key)),
      market_(loop.context(), context,
              log_subscription("bus.market", settings.market, settings.ingest_public_key)),
      admin_(loop.context(), context,
             {bus::Pattern::dealer,
              "bus.admin",
              settings.admin,
              settings.learner_public_key,
              {},
              kMaxLogBytes,
              1}),
      tick_(loop) {
  for (auto* socket : {&logs_, &market_})
    socket->receive([this](bus::Frames frames) { on_published(frames); });
  admin_.receive([this](bus::Frames frames) { on_reply(frames); });
  tick_.every(kWatchTick, [this] { on_tick(); });
  admin_.send({encode(wire::AdminCommand::logs)});
}

void Watcher::on_published(bus::Frames frames) {
  wire::LogRecord record;
  if (!decode(frames.back(), record)) return;
  starting_ ? held_.push_back(std::move(record)) : pass_on(record);
}

void Watcher::on_reply(bus::Frames frames) {
  wire::AdminReply reply;
  if (!decode(frames.back(), reply)) return;
  if (std::exchange(unanswered_, 0) >= kTicksOfSilence)
    remark(config::LogLevel::info, "learner_back", "the learner answers again");
  for (const auto& record : reply.logs) pass_on(record);
  release_held();
}

// The recent records also bring what was logged before the subscription took, and a last record that was
// dropped.
void Watcher::on_tick() {
  release_held();
  if (++unanswered_ == kTicksOfSilence) {
    remark(config::LogLevel::warning, "learner_silent",
           fmt::format("no answer from the learner on {}; still listening", admin_endpoint_));
  }
  admin_.send({encode(wire::AdminCommand::logs)});
}

void Watcher::release_held() {
  starting_ = false;
  for (const auto& record : std::exchange(held_, {})) pass_on(record);
}

void Watcher::pass_on(const wire::LogRecord& record) {
  if (!places_.contains(record.service) && places_.size() == kMostServices) return;
  Place& place =
      places_.try_emplace(record.service, Place{record.started, record.sequence - 1}).first->second;
  if (record.started > place.started) place = {record.started, 0};
  if (record.started < place.started || record.sequence <= place.sequence) return;
  if (const auto missed = record.sequence - place.sequence - 1; missed > 0) {
    remark(config::LogLevel::warning, "missed",
           fmt::format("missed {} of {}'s lines", missed, record.service));
  }
  place.sequence = record.sequence;
  listener_(record);
}

void Watcher::remark(config::LogLevel level, std::string event, std::string message) {
  const auto now = std::chrono::floor<std::chrono::microseconds>(std::chrono::system_clock::now());
  listener_({.service = "watch",
             .time = now,
             .level = level,
             .event = std::move(event),
             .message = std::move(message)});
}

}  // namespace indaba::monitor
