#include "services/file_source.hpp"

#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"
#include "file_stream.hpp"

namespace indaba::services {
namespace {

/// Events stored in one transaction when nothing paces them.
constexpr std::size_t kFileBatch = 96;
constexpr std::uint64_t kFindingsLoggedOfEachKind = 20;

class FileSource final : public feeds::Source {
 public:
  FileSource(bus::Loop& loop, FileStream stream, store::Journal& journal, feeds::Outlet& outlet,
             FilePlayback playback)
      : loop_(&loop),
        stream_(std::move(stream)),
        journal_(&journal),
        outlet_(&outlet),
        playback_(std::move(playback)),
        timer_(loop) {
    if (journal.latest() == 0) outlet.describe(stream_.reader().provenance_json());
    take_up();
  }

  ~FileSource() override { stream_.listen({}); }

  feeds::PreparedChange prepare(const feeds::StreamSettings& wanted) override {
    const auto changed = std::make_shared<FileStream>(stream_.with({last_open_, wanted}));
    return {last_open_, [this, changed] {
              stream_ = std::move(*changed);
              take_up();
            }};
  }

  void wake() override {
    if (std::exchange(blocked_, false)) play();
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// Goes on from the journal's end, and forgets whatever was read ahead or waiting.
  void take_up() {
    events_.clear();
    next_ = 0;
    blocked_ = false;
    timer_.cancel();
    ++round_;
    skip_journalled(*journal_);
    stream_.listen([this](const mend::Finding& finding) { report(finding); });
    play_soon();
  }

  void play_soon() {
    loop_->post([this, round = round_] {
      if (round == round_) play();
    });
  }

  void note_day(const market::Event& event) {
    if (const auto* open = std::get_if<market::DayOpen>(&event)) last_open_ = open->session.date;
  }

  void skip_journalled(store::Journal& journal) {
    for (std::uint64_t sequence = 1; sequence <= journal.latest(); ++sequence, ++next_) {
      const market::Event stored = journal.at(sequence).event;
      note_day(stored);
      if (!refill(1) || events_[next_] != stored) {
        throw InputError(
            fmt::format("the data no longer gives the journal's event {}, of {}; put back the files and the "
                        "keys of data, "
                        "universe, riskfree and feed.live_from that it was made from, or use a new state "
                        "folder. `indabad change` alters the "
                        "stocks or the interest rate while ingest runs",
                        sequence, sequence == 1 ? "the list of stocks" : market::format_date(last_open_)));
      }
      market_time_passed_by(events_[next_]);
    }
  }

  /// False if no event is left.
  bool refill(std::size_t wanted) {
    if (next_ < events_.size()) return true;
    events_.clear();
    next_ = 0;
    while (events_.size() < wanted && stream_.read(events_)) continue;
    for (auto& event : events_) {
      if (auto* open = std::get_if<market::DayOpen>(&event))
        open->warm_up = open->session.date < playback_.live_from;
    }
    return !events_.empty();
  }

  bool is_warming_up() const { return last_open_ < playback_.live_from; }

  /// How many of the waiting events, up to a batch, belong to the warm-up.
  std::size_t warm_up_events() const {
    if (!is_warming_up()) return 0;
    const auto waiting = std::span{events_}.subspan(next_, std::min(events_.size() - next_, kFileBatch));
    const auto first_live = std::ranges::find_if(waiting, [](const market::Event& event) {
      const auto* open = std::get_if<market::DayOpen>(&event);
      return open != nullptr && !open->warm_up;
    });
    return first_live - waiting.begin();
  }

  void play() {
    blocked_ = !outlet_->has_room();
    const bool paced = playback_.speed > 0;
    if (blocked_ || !refill(paced && !is_warming_up() ? 1 : kFileBatch)) return;
    if (const std::size_t count = warm_up_events(); count > 0)
      return emit(count, feeds::Timeliness::back_filled);
    if (!paced) return emit(std::min(events_.size() - next_, kFileBatch));
    const std::chrono::duration<double> delay = market_time_passed_by(events_[next_]) / playback_.speed;
    // Time lost to a slow learner is not made up in a burst.
    due_ = std::max(due_ + std::chrono::duration_cast<Clock::duration>(std::min(delay, kLongestDelay)),
                    Clock::now());
    timer_.at(due_, [this] { emit(1); });
  }

  void emit(std::size_t count, feeds::Timeliness timeliness = feeds::Timeliness::on_time) {
    const std::span batch{&events_[next_], count};
    next_ += count;
    for (const auto& event : batch) note_day(event);
    if (std::holds_alternative<market::StreamEnd>(batch.back())) {
      outlet_->describe(stream_.reader().provenance_json());
      for (const auto& line : stream_.reader().summary())
        outlet_->log(config::LogLevel::info, "data_summary", line);
    }
    outlet_->emit(batch, timeliness);
    if (playback_.on_progress) playback_.on_progress(stream_.reader().progress());
    play_soon();
  }

  /// A night counts as a minute.
  std::chrono::seconds market_time_passed_by(const market::Event& event) {
    if (const auto* open = std::get_if<market::DayOpen>(&event)) {
      const bool after_a_night = std::exchange(market_time_, open->session.open) != market::Timestamp{};
      return std::chrono::minutes{after_a_night ? 1 : 0};
    }
    const auto before = market_time_;
    if (const auto* slice = std::get_if<market::Slice>(&event)) market_time_ = slice->end;
    if (const auto* close = std::get_if<market::DayClose>(&event)) market_time_ = close->time;
    return market_time_ - before;
  }

  void report(const mend::Finding& finding) {
    const auto& problem = info(finding.problem);
    outlet_->count(problem.name, 1);
    if (stream_.reader().findings().count(finding.problem) > kFindingsLoggedOfEachKind) return;
    outlet_->log(config::LogLevel::warning, problem.is_repair ? "repair" : "data_warning", finding.message());
  }

  static constexpr std::chrono::duration<double> kLongestDelay = std::chrono::days{365};

  bus::Loop* loop_;
  FileStream stream_;
  store::Journal* journal_;
  feeds::Outlet* outlet_;
  FilePlayback playback_;
  bus::Timer timer_;
  std::vector<market::Event> events_;
  std::size_t next_ = 0;
  bool blocked_ = false;
  int round_ = 0;  // How often it has taken up the stream.
  market::Date last_open_ = market::Date::min();
  market::Timestamp market_time_;
  Clock::time_point due_ = Clock::now();
};

}  // namespace

std::unique_ptr<feeds::Source> open_file_source(bus::Loop& loop, files::EventReader& reader,
                                                store::Journal& journal, feeds::Outlet& outlet,
                                                FilePlayback playback) {
  return std::make_unique<FileSource>(loop, FileStream{reader}, journal, outlet, std::move(playback));
}

std::unique_ptr<feeds::Source> open_file_source(bus::Loop& loop, const config::Config& config,
                                                const market::Calendar& calendar, store::Journal& journal,
                                                feeds::Outlet& outlet, const feeds::Resume& resume) {
  return std::make_unique<FileSource>(
      loop, FileStream{config, calendar, resume.changes}, journal, outlet,
      FilePlayback{config.feed.speed, {}, config.feed.live_from.value_or(market::Date::min())});
}

}  // namespace indaba::services
