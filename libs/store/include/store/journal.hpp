#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "market/signal_board.hpp"
#include "wire/market_messages.hpp"

namespace indaba::store {

class Database;
struct StreamPosition;

inline constexpr const char* kJournalFile = "journal.sqlite";

/// The numbered stream of market events, exactly as published. A wrong, newer or damaged file throws
/// InputError.
class Journal {
 public:
  enum class Use {
    service,   ///< Each commit is durable.
    backtest,  ///< A new file, of no value unless the run finishes.
    reading,
  };

  Journal(const std::filesystem::path& file, Use use, const std::string& id_if_new = {});
  ~Journal();

  /// Refuses a configuration that would cut the stream differently from the one that began it.
  void guard(const config::Config& config);
  /// From the next commit on, it is this configuration that `guard` expects.
  void adopt(const config::Config& config);
  /// Whether `guard` refuses a change of this key.
  static bool is_fixed_by(const std::string& key);
  /// Refuses unless it holds the very events that a learner has stored.
  void require(const StreamPosition& progress);

  const std::string& id() const { return id_; }
  std::uint64_t latest() const { return latest_; }

  /// Returns the event's bytes. Nothing is stored until commit.
  std::string append(const market::Event& event, bool back_filled);
  /// Throws InputError if the file has been deleted or replaced, even with nothing to store.
  void commit();

  /// Serialised events from `first` on: a few hundred, or a megabyte's worth, or as many as there are.
  std::vector<std::string> read_from(std::uint64_t first);
  wire::MarketEvent at(std::uint64_t sequence);
  /// The last day that has closed, from its open, and all that follows; every event if no day has closed.
  std::vector<market::Event> since_last_whole_day();
  /// The stream's start and each day's open.
  std::vector<market::Event> start_and_opens();

  /// Writes the first so many events as a new journal, for a run's folder.
  void copy_to(const std::filesystem::path& file, std::uint64_t events);

  // What a live feed has reported but no event holds yet. Appending an event forgets what it covers.
  void hold(const market::Observation& observation);
  void hold(const market::CorporateAction& action);
  std::vector<market::Observation> held_observations();
  std::vector<market::CorporateAction> held_actions();
  /// A signal is kept until a later one for its stock has been published, since a restart states them anew.
  void hold(const market::SignalReport& report);
  std::vector<market::SignalReport> held_signals();

  /// Small facts kept beside the stream, such as `provenance`.
  std::optional<std::string> note(const std::string& key);
  void set_note(const std::string& key, const std::string& value);

 private:
  std::string bytes_at(std::uint64_t sequence);

  std::unique_ptr<Database> database_;
  std::string id_;
  std::uint64_t latest_ = 0;
  std::uint32_t latest_crc32_ = 0;
};

/// Every event of a journal file.
std::vector<market::Event> read_events(const std::filesystem::path& file);

}  // namespace indaba::store
