#pragma once

// The seam between ingest, which numbers, stores and publishes events, and the sources that make them.
// Every call is made on the thread of ingest's event loop.

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "config/config.hpp"
#include "feeds/watchlist.hpp"
#include "market/events.hpp"
#include "market/signal_board.hpp"

namespace boost::asio {
class io_context;
}

namespace indaba::feeds {

enum class Timeliness {
  on_time,
  back_filled,  ///< The moment has passed, so decisions on it are marked as not for trading.
};

/// What ingest offers a source. A call that cannot store throws, which stops the service.
class Outlet {
 public:
  virtual ~Outlet() = default;

  /// Stores the events in one transaction, then publishes them.
  virtual void emit(std::span<const market::Event> events, Timeliness timeliness) = 0;
  /// False while the learner is far behind. A source that can wait does so, until Source::wake.
  virtual bool has_room() const = 0;

  /// Stores what is in no event yet and could not be fetched again. It comes back in Resume, in the order
  /// given, until its day has closed, or for an action until its ex-date has opened.
  virtual void hold(std::span<const market::Observation> observations) = 0;
  virtual void hold(const market::CorporateAction& action) = 0;
  /// The stream's signals from outside, which ingest itself puts into a live feed's events.
  virtual std::span<const std::string> signal_names() const = 0;
  /// Stores values of those, for the first events that may know them. False, with nothing stored, if too many
  /// are waiting.
  virtual bool hold(std::span<const market::SignalReport> signals) = 0;
  /// Replaces the stored JSON object whose keys (inputs, repairs, ...) go into run.json. It is
  /// stored together with the events that are emitted next, or else within a second.
  virtual void describe(const std::string& provenance_json) = 0;

  /// `event` is a stable snake_case name; the message is one plain sentence, and is made printable.
  virtual void log(config::LogLevel level, std::string_view event, const std::string& message) = 0;
  /// Adds to the metric indaba_feed_total{what="..."}.
  virtual void count(std::string_view what, double amount) = 0;
  /// Makes the service unhealthy for this reason; an empty one clears it.
  virtual void set_alarm(const std::string& reason) = 0;
};

/// Where the journal stands when ingest starts.
struct Resume {
  std::optional<market::StreamStart> start;  ///< Empty on a first start.
  std::vector<market::Event> recent;  ///< From the last closed day's DayOpen on; all if none has closed.
  std::vector<market::Observation> held;
  std::vector<market::CorporateAction> held_actions;
  std::string provenance_json;
  std::vector<StreamChange> changes;  ///< If there are any, the first has the settings that it began with.
};

/// A change that a source has found sound.
struct PreparedChange {
  market::Date after;                 ///< It holds from the first open after this day.
  std::function<void()> take_effect;  ///< To be called once it is stored, before the loop does anything else.
};

/// It starts on the event loop once constructed, and stops on destruction, which comes after the loop has
/// stopped and before the loop is destroyed. An exception from one of its handlers stops the service.
class Source {
 public:
  virtual ~Source() = default;

  /// The outlet has room again.
  virtual void wake() {}
  /// It alters nothing. Throws InputError with the reason if the stream cannot take these settings.
  virtual PreparedChange prepare(const StreamSettings& wanted) = 0;
};

}  // namespace indaba::feeds
