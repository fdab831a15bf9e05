#include "push/push_receiver.hpp"

#include <algorithm>

namespace indaba::feeds {
namespace {

constexpr std::size_t kMaxPushBytes = std::size_t{4} << 20;
constexpr std::size_t kMaxWaitingObservations = 5'000'000;
constexpr std::size_t kMaxActionsInMessage = 10'000;

market::Timestamp latest_in(const PushMessage& message) {
  market::Timestamp latest = message.complete_until.value_or(market::Timestamp::min());
  for (const auto& item : message.items) latest = std::max(latest, item.time);
  return latest;
}

/// Of those on trading days, if there are any.
market::Timestamp earliest_in(const PushMessage& message, const market::Calendar& calendar) {
  market::Timestamp earliest = latest_in(message);
  for (const auto& item : message.items) {
    const market::Timestamp time = item.time;
    if (time < earliest && calendar.is_trading_day(calendar.zone().date_at(time))) earliest = time;
  }
  return earliest;
}

}  // namespace

bus::SocketOptions push_socket_options(const Plan& plan) {
  return {.pattern = bus::Pattern::router,
          .key = "feed.url",
          .endpoint = plan.settings.url,
          .max_message_bytes = kMaxPushBytes,
          .queue_length = 100};
}

std::string PushReceiver::take(std::string_view text) {
  const auto& [plan, calendar, clock] = feed_;
  const market::Timestamp latest = plan.settings.rehearse_until.value_or(clock.now()) + kClockSkew;
  PushMessage message =
      read_push_message(text, plan, calendar, latest, {outlet_->signal_names(), dated_signals_});
  if (intake_->day().waiting() + message.items.size() > kMaxWaitingObservations) {
    message.error = "too much is waiting for its bar to end; send all the stocks together, in time order";
  }
  if (message.actions.size() > kMaxActionsInMessage) message.error = "actions has more than 10000 entries";
  if (message.error.empty() && !message.items.empty()) {
    message.error = intake_->obstacle_on(calendar.zone().date_at(earliest_in(message, calendar)));
  }
  // They go first, so that the message's own bars can bring them into the stream.
  if (message.error.empty() && !message.signals.empty() && !outlet_->hold(message.signals)) {
    message.error =
        "too many signals have come since the last close; send history's signals along with its bars";
  }

  std::map<std::string_view, int> counts;
  if (message.error.empty()) {
    counts = accept(message);
  } else if (clock.now() >= refusal_logged_at_ + std::chrono::minutes{1}) {
    refusal_logged_at_ = clock.now();
    intake_->warn("push_refused", "refused a pushed message: " + message.error);
  } else {
    intake_->count("push_refused");
  }
  const market::Timestamp until = intake_->day().released_until();
  return push_reply(message, counts, until == market::Timestamp::min() ? "" : calendar.zone().format(until));
}

std::map<std::string_view, int> PushReceiver::accept(const PushMessage& message) {
  Clock& clock = feed_.clock;
  clock.notice(latest_in(message));
  std::map<std::string_view, int> counts;
  for (const auto outcome : {Outcome::fresh, Outcome::correction, Outcome::repeat, Outcome::late,
                             Outcome::revision, Outcome::outside}) {
    counts[name_of(outcome)] = 0;
  }
  counts[name_of(Outcome::fresh)] = static_cast<int>(message.signals.size());
  std::vector<market::CorporateAction> actions;
  for (const auto& action : message.actions) {
    const bool in_time = intake_->announce(action);
    if (in_time) actions.push_back(action);
    ++counts[name_of(in_time ? Outcome::fresh : Outcome::late)];
  }
  std::vector<market::Observation> observations;
  for (const auto& observation : message.items) {
    const Outcome outcome = intake_->add(observation);
    ++counts[name_of(outcome)];
    const bool is_news = outcome == Outcome::fresh || outcome == Outcome::correction;
    if (is_news) observations.push_back(observation);
    if (is_news || outcome == Outcome::repeat) intake_->advance_with(observation);
  }
  intake_->hold(observations, actions);

  if (message.complete_until) {
    intake_->day().reach(*message.complete_until, clock.now());
    for (market::StockId stock = 0; stock < feed_.plan.symbols.size(); ++stock) {
      intake_->day().report(stock, *message.complete_until);
    }
  }
  intake_->release(clock.now());
  return counts;
}

}  // namespace indaba::feeds
