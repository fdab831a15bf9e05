#include "day/intake.hpp"

#include <array>

#include <fmt/format.h>

#include "base/error.hpp"

namespace indaba::feeds {
namespace {

using config::LogLevel;
using market::Observation;

constexpr int kFailuresBeforeAlarm = 5;

}  // namespace

Intake::Intake(const FeedContext& feed, Plan& plan, const config::Config& config, Outlet& outlet,
               Resume resume)
    : feed_(feed),
      outlet_(&outlet),
      stream_(feed, plan, config, outlet, resume),
      held_(std::move(resume.held)),
      deadline_timer_(&feed.clock.add_timer([this] { release(feed_.clock.now()); })),
      silence_timer_(&feed.clock.add_timer([this] { review_health(); })) {}

Task<> Intake::start() {
  co_await stream_.start();
  const auto& [plan, calendar, clock] = feed_;
  day_.emplace(calendar, plan.rules, plan.symbols.size(), stream_.feed_starts_after(), clock.now());
  follow_watchlist();
  restore_held(plan.settings.kind == config::FeedKind::push);
  outlet_->log(LogLevel::info, "feed_started",
               fmt::format("the {} feed follows {} stocks from {}; the account trades from {}", plan.name,
                           plan.symbols.size(), market::format_date(day_->session().date),
                           market::format_date(live_from().date)));
  review_health();
}

PreparedChange Intake::prepare(const StreamSettings& wanted) {
  if (!day_) throw InputError("ingest is still reading the history in the files; try again once it has");
  PreparedChange change = stream_.prepare(wanted);
  return {change.after, [this, on_the_stream = std::move(change.take_effect)] {
            on_the_stream();
            follow_watchlist();
            set_listening(listening_);
          }};
}

void Intake::follow_watchlist() {
  const Watchlist& watchlist = stocks().watchlist();
  for (market::StockId stock = 0; stock < watchlist.size(); ++stock)
    day_->set_followed(stock, watchlist.follows(stock, day_->session().date));
}

bool Intake::lacks_past(market::StockId stock) {
  return feed_.plan.settings.kind != config::FeedKind::push &&
         stocks().lacks_past(stock, day_->session().date);
}

bool Intake::lacks_any_past() {
  for (market::StockId stock = 0; stock < feed_.plan.symbols.size(); ++stock) {
    if (lacks_past(stock)) return true;
  }
  return false;
}

Outcome Intake::admit(const Observation& observation, market::Timestamp now) {
  const market::Date date = feed_.calendar.zone().date_at(observation.time);
  if (stocks().watchlist().follows(observation.stock, date)) return day_->add(observation, now);
  const bool is_past_close = observation.kind == Observation::Kind::daily &&
                             feed_.calendar.is_trading_day(date) && stocks().is_past(observation.stock, date);
  if (!is_past_close) return Outcome::outside;
  const auto [place, is_new] = stocks().past_of(observation.stock).closes.try_emplace(date, observation.bar);
  if (is_new) return Outcome::fresh;
  return std::exchange(place->second, observation.bar) == observation.bar ? Outcome::repeat
                                                                          : Outcome::correction;
}

void Intake::restore_held(bool is_pushed) {
  const market::Timestamp now = feed_.clock.now();
  for (const auto& observation : std::exchange(held_, {})) {
    // It was accepted once, even if the clock has since been set back.
    admit(observation, std::max(now, observation.time));
    if (is_pushed && day_->follows(observation.stock)) day_->recall(take_as_latest(observation), now);
  }
  if (!is_pushed) return;
  // Only what was complete counts as reached: no bar's grace may run out before the sender is back.
  market::Timestamp complete = market::Timestamp::max();
  for (market::StockId stock = 0; stock < feed_.plan.symbols.size(); ++stock) {
    if (day_->follows(stock)) complete = std::min(complete, day_->reported(stock));
  }
  day_->reach(std::max(complete, day_->released_until()), now);
}

Outcome Intake::add(const Observation& observation) {
  const Outcome outcome = admit(observation, feed_.clock.now());
  if (outcome != Outcome::repeat) outlet_->count(name_of(outcome), 1);
  const bool is_lost =
      outcome == Outcome::late || outcome == Outcome::revision || outcome == Outcome::premature;
  const market::Date today = day_->session().date;
  if (is_lost && std::exchange(logged_late_on_[observation.stock], today) != today) {
    const std::string_view what = outcome == Outcome::late ? "came after its bar was published"
                                  : outcome == Outcome::revision
                                      ? "was revised after it was published"
                                      : "lies in the future; is this machine's clock right?";
    outlet_->log(LogLevel::warning, outcome == Outcome::premature ? "premature_data" : "late_data",
                 fmt::format("ignoring {}'s report for {}, which {}", feed_.plan.symbols[observation.stock],
                             feed_.calendar.zone().format(observation.time), what));
  }
  return outcome;
}

void Intake::advance_with(const Observation& observation) {
  if (!stocks().watchlist().follows(observation.stock, feed_.calendar.zone().date_at(observation.time)))
    return;
  day_->reach(take_as_latest(observation), feed_.clock.now());
}

market::Timestamp Intake::take_as_latest(const Observation& observation) {
  // More trades may follow within the same second.
  const market::Timestamp until =
      observation.time - std::chrono::seconds{observation.kind == Observation::Kind::trade ? 1 : 0};
  const market::Date date = feed_.calendar.zone().date_at(observation.time);
  day_->report(observation.stock, until);
  day_->settle(observation.stock,
               date - std::chrono::days{observation.kind == Observation::Kind::daily ? 0 : 1});
  return until;
}

void Intake::hold(std::span<const Observation> observations,
                  std::span<const market::CorporateAction> actions) {
  for (const auto& action : actions) outlet_->hold(action);
  if (!observations.empty()) outlet_->hold(observations);
}

void Intake::release(market::Timestamp heard_at) {
  while (!lacks_any_past()) {
    const auto release = day_->release(heard_at);
    if (!release) break;
    if (stream_.take(*release) && release->session.date >= live_from().date) note_missing(*release);
    if (release->ends_day) follow_watchlist();
  }
  stream_.flush();
  set_listening(listening_);
  review_health();
}

void Intake::set_listening(bool listening) {
  listening_ = listening;
  deadline_timer_->set(listening && !lacks_any_past() ? day_->deadline() : market::Timestamp::max());
}

void Intake::note_missing(const Release& release) {
  if (release.missing.empty()) return;
  const market::Date date = release.session.date;
  std::vector<std::string_view> names;
  for (const auto stock : release.missing) {
    if (release.ends_day || std::exchange(logged_missing_on_[stock], date) != date) {
      names.emplace_back(feed_.plan.symbols[stock]);
    }
  }
  outlet_->count(release.ends_day ? "missing_close" : "missing_bar",
                 static_cast<double>(release.missing.size()));
  if (release.ends_day) {
    outlet_->log(LogLevel::warning, "missing_close",
                 fmt::format("no official close on {} for {}; using the last price",
                             market::format_date(date), fmt::join(names, ", ")));
  } else if (!names.empty()) {
    outlet_->log(LogLevel::warning, "missing_bar",
                 fmt::format("no report in time from {} for the bar ending {}; carrying the last price",
                             fmt::join(names, ", "), feed_.calendar.zone().format(release.until)));
  }
}

void Intake::note_failure(const FeedError& error, int in_a_row, std::chrono::seconds wait) {
  outlet_->count(error.kind == FeedError::Kind::throttled ? "throttled" : "failure", 1);
  const bool is_news = std::exchange(failure_, error.what()) != error.what();
  outlet_->log(is_news ? LogLevel::warning : LogLevel::debug, "feed_failed",
               fmt::format("{}; trying again in {} s", error.what(), wait.count()));
  failure_is_serious_ |= error.kind != FeedError::Kind::passing || in_a_row >= kFailuresBeforeAlarm;
  review_health();
}

void Intake::note_recovery() {
  if (failure_.empty()) return;
  failure_.clear();
  failure_is_serious_ = false;
  outlet_->log(LogLevel::info, "feed_recovered", "the feed answers again");
  review_health();
}

void Intake::warn(std::string_view event, const std::string& message) {
  outlet_->count(event, 1);
  outlet_->log(LogLevel::warning, event, message);
}

void Intake::review_health() {
  const market::Timestamp silent_at = day_->silent_at();
  const bool is_silent = feed_.clock.now() >= silent_at;
  silence_timer_->set(is_silent ? market::Timestamp::max() : silent_at);

  std::string alarm;
  if (failure_is_serious_) {
    alarm = "the feed is down: " + failure_;
  } else if (is_silent && day_->reached() == market::Timestamp::min()) {
    alarm = "the feed is silent: it has sent nothing";
  } else if (is_silent) {
    alarm = "the feed is silent: it has nothing after " + feed_.calendar.zone().format(day_->reached());
  }
  if (alarm == alarm_) return;
  alarm_ = alarm;
  outlet_->set_alarm(alarm);
  if (!alarm.empty()) outlet_->log(LogLevel::error, failure_is_serious_ ? "feed_down" : "feed_silent", alarm);
}

}  // namespace indaba::feeds
