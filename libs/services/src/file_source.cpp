#include "services/file_source.hpp"

#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::services {
namespace {

/// Events stored in one transaction when nothing paces them.
constexpr std::size_t kFileBatch = 96;
constexpr std::uint64_t kFindingsLoggedOfEachKind = 20;

class FileSource final : public feeds::Source {
 public:
  FileSource(bus::Loop& loop, files::EventReader& reader, store::Journal& journal, feeds::Outlet& outlet,
             FilePlayback playback)
      : loop_(&loop), reader_(&reader), outlet_(&outlet), playback_(std::move(playback)), timer_(loop) {
    skip_journalled(journal);
    if (journal.latest() == 0) outlet.describe(reader.provenance_json());
    reader.listen([this](const mend::Finding& finding) { report(finding); });
    loop.post([this] { play(); });
  }

  ~FileSource() override { reader_->listen({}); }

  void wake() override {
    if (std::exchange(blocked_, false)) play();
  }

 private:
  using Clock = std::chrono::steady_clock;

  void skip_journalled(store::Journal& journal) {
    std::string day = "the list of stocks";
    for (std::uint64_t sequence = 1; sequence <= journal.latest(); ++sequence, ++next_) {
      const market::Event stored = journal.at(sequence).event;
      if (const auto* open = std::get_if<market::DayOpen>(&stored))
        day = market::format_date(open->session.date);
      if (!refill(1) || events_[next_] != stored) {
        throw InputError(
            fmt::format("the data no longer gives the journal's event {}, of {}; put back the files and the "
                        "keys of data and "
                        "riskfree that it was made from, or use a new state folder",
                        sequence, day));
      }
      market_time_passed_by(events_[next_]);
    }
  }

  /// False if no event is left.
  bool refill(std::size_t wanted) {
    if (next_ < events_.size()) return true;
    events_.clear();
    next_ = 0;
    while (events_.size() < wanted && reader_->read(events_)) continue;
    return !events_.empty();
  }

  void play() {
    blocked_ = !outlet_->has_room();
    const bool paced = playback_.speed > 0;
    if (blocked_ || !refill(paced ? 1 : kFileBatch)) return;
    if (!paced) return emit(std::min(events_.size() - next_, kFileBatch));
    const std::chrono::duration<double> delay = market_time_passed_by(events_[next_]) / playback_.speed;
    // Time lost to a slow learner is not made up in a burst.
    due_ = std::max(due_ + std::chrono::duration_cast<Clock::duration>(std::min(delay, kLongestDelay)),
                    Clock::now());
    timer_.at(due_, [this] { emit(1); });
  }

  void emit(std::size_t count) {
    const std::span batch{&events_[next_], count};
    next_ += count;
    if (std::holds_alternative<market::StreamEnd>(batch.back())) {
      outlet_->describe(reader_->provenance_json());
      for (const auto& line : reader_->summary()) outlet_->log(config::LogLevel::info, "data_summary", line);
    }
    outlet_->emit(batch, feeds::Timeliness::on_time);
    if (playback_.on_progress) playback_.on_progress(reader_->progress());
    loop_->post([this] { play(); });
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
    if (reader_->findings().count(finding.problem) > kFindingsLoggedOfEachKind) return;
    outlet_->log(config::LogLevel::warning, problem.is_repair ? "repair" : "data_warning", finding.message());
  }

  static constexpr std::chrono::duration<double> kLongestDelay = std::chrono::days{365};

  bus::Loop* loop_;
  files::EventReader* reader_;
  feeds::Outlet* outlet_;
  FilePlayback playback_;
  bus::Timer timer_;
  std::vector<market::Event> events_;
  std::size_t next_ = 0;
  bool blocked_ = false;
  market::Timestamp market_time_;
  Clock::time_point due_ = Clock::now();
};

}  // namespace

std::unique_ptr<feeds::Source> open_file_source(bus::Loop& loop, files::EventReader& reader,
                                                store::Journal& journal, feeds::Outlet& outlet,
                                                FilePlayback playback) {
  return std::make_unique<FileSource>(loop, reader, journal, outlet, std::move(playback));
}

}  // namespace indaba::services
