#include "rehearsal.hpp"

#include "feeds/live.hpp"
#include "files/event_reader.hpp"

namespace indaba::feeds {

void Rehearsal::start(const test::Words& overrides) {
  source_.reset();
  loop = std::make_unique<bus::Loop>();
  const config::Config config = config::load({}, overrides);
  calendar_ = config::load_calendar(config.market);
  source_ = open_live_source(loop->context(), config, *calendar_, *this, resume(), context);
}

void Rehearsal::run(const test::Words& overrides) {
  start(overrides);
  on_log = [this](std::string_view event) {
    if (event == "rehearsal_ended") loop->stop();
  };
  loop->run();
  source_.reset();
  loop.reset();
}

Resume Rehearsal::resume() const {
  Resume resume{{}, {}, held_, held_actions_, provenance, changes_};
  std::ptrdiff_t last_open = 0;
  for (const auto& event : events) {
    if (const auto* start = std::get_if<market::StreamStart>(&event)) {
      resume.start = *start;
      continue;
    }
    if (std::holds_alternative<market::DayOpen>(event)) last_open = std::ssize(resume.recent);
    if (std::holds_alternative<market::DayClose>(event)) {
      resume.recent.erase(resume.recent.begin(), resume.recent.begin() + last_open);
    }
    resume.recent.push_back(event);
  }
  return resume;
}

void Rehearsal::emit(std::span<const market::Event> batch, Timeliness timeliness) {
  for (const auto& event : batch) {
    events.push_back(event);
    const auto* slice = std::get_if<market::Slice>(&event);
    if (slice && timeliness == Timeliness::back_filled) back_filled.push_back(slice->end);
    if (const auto* open = std::get_if<market::DayOpen>(&event)) {
      std::erase_if(held_actions_, [open](const auto& held) { return held.ex_date <= open->session.date; });
    } else if (const auto* close = std::get_if<market::DayClose>(&event)) {
      std::erase_if(held_, [close](const auto& held) {
        return held.time <= close->time && held.stock < close->stock_bars.size();
      });
    }
    if (slice && planned_ && slice->end >= planned_->first)
      loop->post([this, settings = std::exchange(planned_, std::nullopt)->second] { change(settings); });
  }
}

void Rehearsal::hold(std::span<const market::Observation> observations) {
  held_.insert(held_.end(), observations.begin(), observations.end());
}

void Rehearsal::change(const StreamSettings& settings) {
  const PreparedChange prepared = source_->prepare(settings);
  if (changes_.empty()) changes_.push_back({.settings = {all<market::StreamStart>().at(0).symbols}});
  changes_.push_back({prepared.after, settings});
  prepared.take_effect();
}

void Rehearsal::forget() {
  changes_.clear();
  events.clear();
  provenance.clear();
  held_.clear();
  held_actions_.clear();
}

void Rehearsal::log(config::LogLevel level, std::string_view event, const std::string& message) {
  if (level != config::LogLevel::debug) logged += std::string{event} + ": " + message + "\n";
  if (on_log) on_log(event);
}

testing::AssertionResult Rehearsal::equals_backtest(const test::Words& overrides) const {
  files::EventReader reader(config::load({}, overrides), *calendar_);
  std::vector<market::Event> expected;
  while (reader.read(expected)) {
  }
  expected.pop_back();  // A live stream has no end.
  auto seen = events;
  for (auto& event : seen) {
    if (auto* open = std::get_if<market::DayOpen>(&event)) open->warm_up = false;
  }
  if (seen == expected) return testing::AssertionSuccess();
  const auto differs = std::ranges::mismatch(seen, expected).in2;
  const auto* slice = differs == expected.end() ? nullptr : std::get_if<market::Slice>(&*differs);
  return testing::AssertionFailure() << seen.size() << " events where " << expected.size()
                                     << " were expected; they part at " << differs - expected.begin() << ' '
                                     << (slice ? calendar_->zone().format(slice->end) : "") << '\n'
                                     << logged;
}

}  // namespace indaba::feeds
