#include "day/live_stream.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "day/partial_bar.hpp"
#include "files/provenance.hpp"

namespace indaba::feeds {

std::optional<market::Timestamp> LiveStream::emitted_until() const {
  const market::Timestamp until = builder_->emitted_until();
  if (until == market::Timestamp::min()) return std::nullopt;
  // A day whose last bar is out, but not its close, is not over.
  const bool awaits_close = builder_->day_is_open() &&
                            until >= feed_.calendar.session_from(feed_.calendar.zone().date_at(until)).close;
  return until - std::chrono::seconds{awaits_close ? 1 : 0};
}

bool LiveStream::announce(const market::CorporateAction& action) {
  if (stocks_.is_past(action.stock, action.ex_date)) {
    stocks_.past_of(action.stock).add(action);
    return true;
  }
  if (actions_.report(action)) return true;
  const std::string& symbol = feed_.plan.symbols[action.stock];
  if (is_first_today("action " + symbol)) {
    warn("late_action",
         fmt::format("{}'s split or dividend of {} came after that day had opened, and is not applied",
                     symbol, market::format_date(action.ex_date)));
  }
  return false;
}

bool LiveStream::take(const Release& release) {
  std::ranges::copy_if(release.observations, std::back_inserter(released_), [&](const auto& observation) {
    return stocks_.watchlist().follows(observation.stock, release.session.date);
  });
  if (!builder_->day_is_open()) {
    // Prices from before the open wait, so that the day's actions and files count as they stand when it
    // opens.
    if (released_.empty() || released_.back().time <= release.session.open) {
      if (!release.ends_day) return false;
      released_.clear();
      if (!last_close_.stock_bars.empty() && !feed_.calendar.follows_the_data()) {
        note({mend::Problem::missing_day, "", market::format_date(release.session.date), "",
              "the calendar has the exchange open, but the feed has no price"});
      }
      return false;
    }
    begin_day(release.session.date);
  }
  for (const auto& observation : std::exchange(released_, {})) add(observation);
  const bool has_traded = builder_->day_is_open();
  builder_->advance_to(release.until, events_);
  if (release.ends_day) {
    builder_->close_day(events_);
    builder_->warn_of_stopped_stocks();
  }
  follow_new_events();
  if (builder_->memory() != notes_.mender_memory) flush();
  return has_traded;
}

void LiveStream::add(market::Observation observation) {
  const mend::Origin origin = fill_in(observation.bar, feed_.plan);
  try {
    builder_->add(observation, events_, origin);
  } catch (const InputError& error) {
    outlet_->count("invalid", 1);
    if (is_first_today("invalid " + feed_.plan.symbols[observation.stock]))
      outlet_->log(config::LogLevel::warning, "invalid_data", fmt::format("ignoring {}", error.what()));
  }
}

void LiveStream::follow(const market::Event& event) {
  actions_.follow(event);
  cash_.follow(event);
  if (const auto* open = std::get_if<market::DayOpen>(&event)) stocks_.follow(*open);
  if (const auto* close = std::get_if<market::DayClose>(&event)) last_close_ = *close;
}

void LiveStream::follow_new_events() {
  for (; followed_ < events_.size(); ++followed_) {
    if (auto* open = std::get_if<market::DayOpen>(&events_[followed_])) stocks_.add_to(*open);
    follow(events_[followed_]);
  }
}

void LiveStream::note(const mend::Finding& finding) {
  const mend::ProblemInfo& problem = mend::info(finding.problem);
  const auto stock = feed_.plan.stock_called(finding.symbol);
  if (finding.problem == mend::Problem::stopped && stock && !stocks_.watchlist().follows(*stock, date_))
    return;
  has_new_findings_ = true;
  outlet_->count(fmt::format("mend_{}", problem.name), 1);
  // This one has a counter and an event under its own name too.
  const bool is_absurd_dividend = finding.problem == mend::Problem::absurd_dividend;
  if (is_absurd_dividend) return warn(problem.name, finding.message());
  if (is_first_today(fmt::format("{} {}", problem.name, finding.symbol)))
    outlet_->log(config::LogLevel::warning, problem.is_repair ? "data_repaired" : "data_doubted",
                 finding.message());
}

void LiveStream::warn(std::string_view event, const std::string& message) {
  outlet_->count(event, 1);
  outlet_->log(config::LogLevel::warning, event, message);
}

/// The whole of a warm-up counts as one day.
bool LiveStream::is_first_today(const std::string& fault) {
  const market::Date today = std::max(date_, live_from_.date);
  return std::exchange(logged_on_[fault], today) != today;
}

std::string LiveStream::provenance() const {
  return merged_provenance(earlier_provenance_, files::provenance_json({}, builder_->findings(), {}));
}

/// A decision is on time until the next one is due.
bool LiveStream::prompts_stale_decision(const market::Event& event) const {
  const DayRules& rules = feed_.plan.rules;
  const market::Timestamp now = feed_.clock.now();
  if (const auto* slice = std::get_if<market::Slice>(&event)) {
    return slice->in_window && now >= slice->end + rules.grid.bar_length + rules.delay + rules.grace;
  }
  const auto* close = std::get_if<market::DayClose>(&event);
  if (close == nullptr) return false;
  // On a market that never shuts, the next open has passed before any close can be known.
  const market::Timestamp expires = feed_.calendar.is_round_the_clock()
                                        ? close->time + rules.close_deadline + rules.grace
                                        : session_after(feed_.calendar, close->time).open;
  return close->time < live_from_.open || now >= expires;
}

void LiveStream::flush() {
  follow_new_events();
  const StreamNotes notes{feed_.plan.name, live_from_.date, cash_.basis(),
                          events_.empty() ? notes_.mender_memory : builder_->memory(), stocks_.renamed()};
  const bool has_new_memory = notes.mender_memory != notes_.mender_memory || notes.renamed != notes_.renamed;
  if (std::exchange(has_new_findings_, false) || notes != notes_)
    outlet_->describe(with_notes(provenance(), notes));
  notes_ = notes;

  auto fresh = events_.end();
  while (fresh != events_.begin() && !prompts_stale_decision(*(fresh - 1))) --fresh;
  // The notes are those after the last event, so they must all be stored at once.
  if (has_new_memory && fresh != events_.begin()) fresh = events_.end();
  if (fresh != events_.begin()) outlet_->emit({events_.begin(), fresh}, Timeliness::back_filled);
  if (fresh != events_.end()) outlet_->emit({fresh, events_.end()}, Timeliness::on_time);
  events_.clear();
  followed_ = 0;
}

}  // namespace indaba::feeds
