#pragma once

#include <deque>
#include <map>
#include <memory>

#include "feeds/watchlist.hpp"
#include "files/event_reader.hpp"

namespace indaba::services {

/// The events of a file feed. After each change of its settings they come from a reader of the new ones, and
/// are renumbered to go on from the old. The same files and changes always give the same events.
class FileStream {
 public:
  /// One that cannot change. The reader must outlive it.
  explicit FileStream(files::EventReader& reader) : reader_(&reader) {}
  /// `changes` are as in feeds::Resume. The calendar must outlive it.
  FileStream(config::Config config, const market::Calendar& calendar,
             std::vector<feeds::StreamChange> changes);

  /// As EventReader::read.
  bool read(std::vector<market::Event>& out);
  /// The one in use.
  const files::EventReader& reader() const { return *reader_; }
  void listen(mend::Findings::Listener listener);

  /// The same from its start, with one more change. Throws InputError if the files cannot give that.
  FileStream with(const feeds::StreamChange& change) const;

 private:
  std::unique_ptr<files::EventReader> reader_for(const feeds::StreamSettings& settings) const;
  bool next(market::Event& event);
  void take_up_next_change();
  void catch_up();
  void note_past(const market::Event& event, market::Date day);
  void renumber(market::DayOpen& open);
  void renumber(std::vector<market::StockBar>& stock_bars, std::vector<market::SignalValue>& signals);

  config::Config config_;
  const market::Calendar* calendar_ = nullptr;
  std::vector<feeds::StreamChange> changes_;
  std::size_t in_force_ = 0;
  std::unique_ptr<files::EventReader> own_reader_;
  files::EventReader* reader_;
  mend::Findings::Listener listener_;
  std::deque<market::Event> unread_;

  market::StreamStart start_;
  std::optional<feeds::Watchlist> watchlist_;
  std::vector<market::StockId> ids_;  // The stream's, for each of the reader's.
  market::Date last_day_ = market::Date::min();
  bool day_is_open_ = false;
  std::vector<double> last_closes_;
  double last_level_ = 0;
  double level_scale_ = 1;

  /// What the stream has missed of the stocks that join it at the next open.
  struct Missed {
    market::Listing listing;
    double split = 1;
    std::string new_name;
    std::map<std::uint32_t, double> signals;
  };
  std::map<market::StockId, Missed> missed_;
};

}  // namespace indaba::services
