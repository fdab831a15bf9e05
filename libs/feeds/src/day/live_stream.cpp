#include "day/live_stream.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "day/live_provenance.hpp"
#include "files/actions_file.hpp"
#include "files/cash_file.hpp"
#include "files/mending.hpp"
#include "files/provenance.hpp"

namespace indaba::feeds {
namespace {

using config::LogLevel;

constexpr std::size_t kHistoryBatchEvents = 1000;

market::Session first_live_session(const FeedContext& feed, const Resume& resume) {
  const auto stored = stored_live_from(resume.provenance_json);
  return stored ? feed.calendar.session_from(*stored) : session_after(feed.calendar, feed.clock.now());
}

}  // namespace

LiveStream::LiveStream(const FeedContext& feed, config::Config config, Outlet& outlet, const Resume& resume)
    : feed_(feed),
      config_(std::move(config)),
      outlet_(&outlet),
      is_first_start_(!resume.start),
      has_held_observations_(!resume.held.empty()),
      stored_provenance_(resume.provenance_json),
      live_from_(first_live_session(feed, resume)),
      builder_(feed.calendar, config_.market.grid, feed.plan.symbols, market::CashRate{},
               files::mending_policy(config_.data)),
      actions_(feed.plan.symbols.size()),
      cash_(stored_cash_basis(resume.provenance_json)) {
  if (resume.start) check_journal(*resume.start);
  for (const auto& event : resume.recent) {
    builder_.resume_after(event);
    follow(event);
  }
  if (const auto until = emitted_until()) date_ = feed.calendar.zone().date_at(*until);
  for (const auto& action : resume.held_actions) actions_.report(action);
  read_reference_files();
  builder_.listen([this](const mend::Finding& finding) { note(finding); });
}

market::StreamStart LiveStream::stream_start() const {
  return {feed_.plan.symbols, feed_.plan.rules.intraday, config_.market.grid.bar_length};
}

void LiveStream::check_journal(const market::StreamStart& stored) const {
  if (stored == stream_start()) return;
  throw InputError(fmt::format(
      "the journal holds {} of {}, which is not what feed.symbols, feed.intraday and market.bar_minutes ask "
      "for; set them back, or use a new state folder",
      stored.intraday ? fmt::format("{}-minute bars", stored.bar_length.count()) : "daily bars",
      fmt::join(stored.symbols, ", ")));
}

std::optional<market::Timestamp> LiveStream::emitted_until() const {
  const market::Timestamp until = builder_.emitted_until();
  if (until == market::Timestamp::min()) return std::nullopt;
  // A day whose last bar is out, but not its close, is not over.
  const bool awaits_close = builder_.day_is_open() &&
                            until >= feed_.calendar.session_from(feed_.calendar.zone().date_at(until)).close;
  return until - std::chrono::seconds{awaits_close ? 1 : 0};
}

std::optional<market::Timestamp> LiveStream::feed_starts_after() const {
  const auto until = emitted_until();
  if (until || feed_.plan.settings.kind == config::FeedKind::push) return until;
  market::Session before = session_before(feed_.calendar, live_from_.date);
  for (int days = 0; days < feed_.plan.history_days; ++days)
    before = session_before(feed_.calendar, before.date);
  return before.close;
}

std::string LiveStream::obstacle_on(market::Date date) const {
  if (cash_.level_on(date) > 0 || !feed_.calendar.is_trading_day(date)) return {};
  return fmt::format(
      "riskfree.file has no level on or before {}, the stream's first day; extend the file back, or start "
      "the history later",
      market::format_date(date));
}

Task<> LiveStream::start() {
  if (is_first_start_) events_.emplace_back(stream_start());
  const bool has_files = !config_.data.bars.empty() || !config_.data.daily.empty();
  // The files give whole days, so part of one shows that the feed has taken over from them.
  const bool feed_has_begun = builder_.day_is_open() || has_held_observations_;
  if (has_files && !feed_has_begun &&
      builder_.emitted_until() < session_before(feed_.calendar, live_from_.date).close) {
    co_await replay_history();
  }
  follow_new_events();
  const auto after = feed_starts_after();
  const market::Session next = after ? session_after(feed_.calendar, *after) : live_from_;
  if (const std::string obstacle = obstacle_on(next.date); !obstacle.empty()) throw InputError(obstacle);
  describe();
  flush();
}

/// Emits whole days only, so that a restart can take up from the next. It does not wait for the learner,
/// which catches up from the journal, because the live day cannot start until this is done.
Task<> LiveStream::replay_history() {
  files::History history(config_, feed_.calendar, feed_.plan.symbols);
  provenance_is_stale_ = true;
  const market::Date done = date_;
  while (const files::Record* record = history.next()) {
    const market::Date date = feed_.calendar.zone().date_at(record->observation.time);
    if (date <= done) continue;
    if (date >= live_from_.date) break;
    if (date != date_) {
      turn_to(date);
      if (events_.size() >= kHistoryBatchEvents) {
        flush();
        co_await give_way();
      }
      apply_due_actions();
    }
    builder_.add(record->observation, events_, record->origin);
  }
  builder_.close_day(events_);
  inputs_ = history.inputs();
  for (const auto& line : files::summary(inputs_, builder_.findings(), history.warnings())) {
    outlet_->log(LogLevel::info, "history", line);
  }
  if (const auto absent = history.absent_symbols(); !absent.empty()) {
    outlet_->log(LogLevel::warning, "history",
                 fmt::format("the files have no history for {}", fmt::join(absent, ", ")));
  }
}

void LiveStream::read_reference_files() {
  cash_.set_series(files::read_cash_rate(config_), config_.riskfree.file.string());
  actions_.declare(files::read_actions(config_.data, feed_.plan.symbols).list);
}

void LiveStream::turn_to(market::Date date) {
  builder_.close_day(events_);
  date_ = date;
  builder_.set_warm_up(date < live_from_.date);
  try {
    if (date >= live_from_.date) read_reference_files();
  } catch (const InputError& error) {
    outlet_->log(LogLevel::warning, "file_unreadable",
                 fmt::format("keeping what was last read: {}", error.what()));
  }
  set_cash_level();
}

void LiveStream::set_cash_level() {
  follow_new_events();
  if (const std::string obstacle = obstacle_on(date_); !obstacle.empty()) throw InputError(obstacle);
  const CashBasis before = cash_.basis();
  if (cash_.align(date_)) {
    outlet_->count("riskfree_rescaled", 1);
    outlet_->log(
        LogLevel::warning, "riskfree_rescaled",
        fmt::format(
            "the risk-free series has changed; from {} it is rescaled to go on from the journal's last level",
            market::format_date(date_)));
  }
  provenance_is_stale_ |= cash_.basis() != before;
  builder_.set_cash_rate(
      market::CashRate{std::vector{market::CashRate::Level{date_, cash_.level_on(date_)}}});
}

void LiveStream::follow(const market::Event& event) {
  actions_.follow(event);
  cash_.follow(event);
  if (const auto* close = std::get_if<market::DayClose>(&event)) last_close_ = *close;
}

void LiveStream::follow_new_events() {
  for (; followed_ < events_.size(); ++followed_) follow(events_[followed_]);
}

void LiveStream::apply_due_actions() {
  follow_new_events();
  const ActionBook::Due due = actions_.take_due(date_);
  for (const auto& action : due.actions) builder_.announce(action);
  for (const auto& action : due.moved) {
    outlet_->count("moved_action", 1);
    outlet_->log(
        LogLevel::warning, "moved_action",
        fmt::format("ignoring {}'s split or dividend of {}, since the same took effect at the open before",
                    feed_.plan.symbols[action.stock], market::format_date(action.ex_date)));
  }
  for (const auto& action : due.absurd) {
    outlet_->count("absurd_dividend", 1);
    outlet_->log(
        LogLevel::warning, "absurd_dividend",
        fmt::format("ignoring {}'s dividend of {} on {}, which cannot be in the prices' unit",
                    feed_.plan.symbols[action.stock], action.dividend, market::format_date(action.ex_date)));
  }
}

bool LiveStream::announce(const market::CorporateAction& action) {
  follow_new_events();
  if (actions_.report(action)) return true;
  const std::string& symbol = feed_.plan.symbols[action.stock];
  if (std::exchange(logged_on_["action " + symbol], date_) != date_) {
    outlet_->count("late_action", 1);
    outlet_->log(
        LogLevel::warning, "late_action",
        fmt::format("{}'s split or dividend of {} came after that day had opened, and is not applied", symbol,
                    market::format_date(action.ex_date)));
  }
  return false;
}

void LiveStream::add(market::Observation observation) {
  const mend::Origin origin = fill_in(observation.bar, feed_.plan);
  try {
    builder_.add(observation, events_, origin);
  } catch (const InputError& error) {
    outlet_->count("invalid", 1);
    if (std::exchange(logged_on_["invalid " + feed_.plan.symbols[observation.stock]], date_) == date_) return;
    outlet_->log(LogLevel::warning, "invalid_data", fmt::format("ignoring {}", error.what()));
  }
}

bool LiveStream::take(const Release& release) {
  released_.insert(released_.end(), release.observations.begin(), release.observations.end());
  if (!builder_.day_is_open()) {
    // Prices from before the open wait, so that the day's actions and files count as they stand when it
    // opens.
    if (released_.empty() || released_.back().time <= release.session.open) {
      if (release.ends_day) released_.clear();
      return false;
    }
    turn_to(release.session.date);
    apply_due_actions();
  }
  for (const auto& observation : released_) add(observation);
  released_.clear();
  const bool has_traded = builder_.day_is_open();
  builder_.advance_to(release.until, events_);
  if (release.ends_day) {
    builder_.close_day(events_);
    builder_.warn_of_stopped_stocks();
  }
  return has_traded;
}

void LiveStream::note(const mend::Finding& finding) {
  const std::string_view name = mend::info(finding.problem).name;
  provenance_is_stale_ = true;
  if (!finding.place.empty()) return;  // A file's are summed up at its end.
  outlet_->count(fmt::format("mend_{}", name), 1);
  const market::Date today = std::max(date_, live_from_.date);
  if (std::exchange(logged_on_[fmt::format("{} {}", name, finding.symbol)], today) == today) return;
  outlet_->log(LogLevel::warning, mend::info(finding.problem).is_repair ? "data_repaired" : "data_doubted",
               finding.message());
}

void LiveStream::describe() {
  provenance_is_stale_ = false;
  outlet_->describe(live_provenance(stored_provenance_,
                                    files::provenance_json(inputs_, builder_.findings(), {}), feed_.plan.name,
                                    live_from_.date, cash_.basis()));
}

/// A decision is on time until the next one is due.
bool LiveStream::prompts_stale_decision(const market::Event& event) const {
  const DayRules& rules = feed_.plan.rules;
  const market::Timestamp now = feed_.clock.now();
  if (const auto* slice = std::get_if<market::Slice>(&event)) {
    return slice->in_window && now >= slice->end + rules.grid.bar_length + rules.delay + rules.grace;
  }
  const auto* close = std::get_if<market::DayClose>(&event);
  return close && (close->time < live_from_.open || now >= session_after(feed_.calendar, close->time).open);
}

void LiveStream::flush() {
  follow_new_events();
  if (provenance_is_stale_) describe();
  auto fresh = events_.end();
  while (fresh != events_.begin() && !prompts_stale_decision(*(fresh - 1))) --fresh;
  if (fresh != events_.begin()) outlet_->emit({events_.begin(), fresh}, Timeliness::back_filled);
  if (fresh != events_.end()) outlet_->emit({fresh, events_.end()}, Timeliness::on_time);
  events_.clear();
  followed_ = 0;
}

}  // namespace indaba::feeds
