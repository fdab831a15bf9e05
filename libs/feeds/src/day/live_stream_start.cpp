// How a live stream begins, or is taken up again.

#include <fmt/format.h>

#include "base/error.hpp"
#include "day/live_stream.hpp"

namespace indaba::feeds {
namespace {

constexpr std::size_t kHistoryBatchEvents = 1000;

}  // namespace

LiveStream::LiveStream(const FeedContext& feed, Plan& plan, config::Config config, Outlet& outlet,
                       const Resume& resume)
    : feed_(feed),
      config_(std::move(config)),
      outlet_(&outlet),
      is_first_start_(!resume.start),
      has_held_observations_(!resume.held.empty()),
      earlier_provenance_(resume.provenance_json),
      notes_(notes_in(resume.provenance_json)),
      live_from_(notes_.live_from ? feed.calendar.session_from(*notes_.live_from)
                                  : session_after(feed.calendar, feed.clock.now())),
      stocks_(plan, resume, notes_.renamed),
      cash_(notes_.cash) {
  make_builder();
  resume_from(resume);
  read_side_files();
}

market::StreamStart LiveStream::stream_start() const {
  return {stocks_.first(), feed_.plan.rules.intraday, config_.market.grid.bar_length};
}

void LiveStream::resume_from(const Resume& resume) {
  const market::StreamStart stored = resume.start.value_or(stream_start());
  if (stored.intraday != stream_start().intraday || stored.bar_length != stream_start().bar_length) {
    throw InputError(fmt::format(
        "the journal holds {}, which is not what feed.intraday and market.bar_minutes ask for; set them "
        "back, "
        "or use a new state folder",
        stored.intraday ? fmt::format("{}-minute bars", stored.bar_length.count()) : "daily bars"));
  }
  for (const auto& event : resume.recent) {
    resume_after(event);
    follow(event);
  }
  builder_->recall(notes_.mender_memory);
  if (const auto until = emitted_until()) date_ = feed_.calendar.zone().date_at(*until);
  for (const auto& action : resume.held_actions) {
    if (stocks_.is_past(action.stock, action.ex_date)) stocks_.past_of(action.stock).add(action);
    actions_.report(action);
  }
}

void LiveStream::resume_after(market::Event event) {
  if (auto* slice = std::get_if<market::Slice>(&event)) stocks_.widen(slice->stock_bars);
  if (auto* close = std::get_if<market::DayClose>(&event)) stocks_.widen(close->stock_bars);
  builder_->resume_after(event);
}

std::optional<market::Timestamp> LiveStream::feed_starts_after() const {
  const auto until = emitted_until();
  if (until || feed_.plan.settings.kind == config::FeedKind::push) return until;
  return session_before(feed_.calendar, live_from_.date, feed_.plan.history_days + 1).close;
}

Task<> LiveStream::start() {
  if (is_first_start_) events_.emplace_back(stream_start());
  const bool has_files = !config_.data.bars.empty() || !config_.data.daily.empty();
  // The files give whole days, so part of one shows that the feed has taken over from them.
  const bool feed_has_begun =
      builder_->day_is_open() || has_held_observations_ || stocks_.listed().size() > stocks_.first().size();
  if (has_files && !feed_has_begun &&
      builder_->emitted_until() < session_before(feed_.calendar, live_from_.date).close) {
    co_await replay_history();
  }
  const auto after = feed_starts_after();
  const market::Session next = after ? session_after(feed_.calendar, *after) : live_from_;
  if (const std::string obstacle = obstacle_on(next.date); !obstacle.empty()) throw InputError(obstacle);
  has_new_findings_ = true;
  flush();
}

/// The files go through a backtest's own reader, so they get its repairs and its warnings. Only whole days
/// are emitted, so that a restart can take up from the next. It does not wait for the learner, which catches
/// up from the journal, because the live day cannot start until this is done.
Task<> LiveStream::replay_history() {
  files::EventReader reader = read_files_before(live_from_.date, config_, feed_.calendar, stocks_.first());
  const market::Date done = date_;
  for (std::vector<market::Event> read; reader.read(read); read.clear()) {
    for (auto& event : read) {
      auto* open = std::get_if<market::DayOpen>(&event);
      if (open != nullptr && open->session.date > done) {
        if (events_.size() >= kHistoryBatchEvents) {
          flush();
          co_await give_way();
        }
        date_ = open->session.date;
        open->warm_up = true;
        open->riskfree_level = cash_level();
      }
      if (date_ == done || holds_alternative<market::StreamEnd>(event)) continue;
      builder_->resume_after(event);
      events_.push_back(std::move(event));
      follow_new_events();
    }
  }
  log_history(reader);
  if (date_ == done) co_return;
  builder_->recall(reader.memory());
  earlier_provenance_ = merged_provenance(earlier_provenance_, reader.provenance_json());
}

void LiveStream::log_history(const files::EventReader& reader) {
  for (const auto& line : reader.summary()) {
    const bool is_warning = line.starts_with("warning") || line.starts_with("repaired");
    outlet_->log(is_warning ? config::LogLevel::warning : config::LogLevel::info, "history", line);
  }
}

}  // namespace indaba::feeds
