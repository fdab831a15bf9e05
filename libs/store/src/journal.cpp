#include "store/journal.hpp"

#include <array>
#include <random>

#include <fmt/core.h>

#include "base/error.hpp"
#include "database.hpp"
#include "settings_guard.hpp"
#include "store/result_store.hpp"

namespace indaba::store {
namespace {

constexpr std::array kJournalVersions{R"sql(
  CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
  CREATE TABLE events (sequence INTEGER PRIMARY KEY, kind TEXT, crc32 INTEGER, bytes BLOB);
  CREATE TABLE held_observations (kind INTEGER, stock INTEGER, time INTEGER,
    open REAL, high REAL, low REAL, close REAL, volume REAL, sampled INTEGER, nth INTEGER);
  CREATE TABLE held_actions (ex_date INTEGER, stock INTEGER, split REAL, dividend REAL,
    UNIQUE (ex_date, stock, split, dividend));
)sql",
                                      R"sql(
  ALTER TABLE held_actions ADD COLUMN delisted_at REAL NOT NULL DEFAULT -1;  -- Negative unless it is a delisting.
  CREATE TABLE held_signals (stock INTEGER, signal INTEGER, time INTEGER, after_bars INTEGER, value REAL,
    PRIMARY KEY (stock, signal, time, after_bars));
)sql"};

constexpr Format kJournalFormat{"journal", 0x494E444A, kJournalVersions,
                                "restore it from a backup, or start again in a new folder"};

/// In the order of market::Event's alternatives.
constexpr std::array<std::string_view, 5> kEventKinds{"start", "open", "slice", "close", "end"};

constexpr std::size_t kMostEventsRead = 256;
constexpr std::size_t kMostBytesRead = 1 << 20;

Database::Mode mode_for(Journal::Use use) {
  if (use == Journal::Use::reading) return Database::Mode::read_only;
  return use == Journal::Use::service ? Database::Mode::durable : Database::Mode::scratch;
}

std::string new_journal_id() {
  std::random_device entropy;
  return fmt::format("{:08x}{:08x}", entropy(), entropy());
}

}  // namespace

Journal::Journal(const std::filesystem::path& file, Use use, const std::string& id_if_new)
    : database_(std::make_unique<Database>(file, kJournalFormat, mode_for(use))),
      id_(note("id").value_or("")) {
  if (id_.empty() && use != Use::reading) {
    id_ = id_if_new.empty() ? new_journal_id() : id_if_new;
    set_note("id", id_);
    commit();
  }
  auto last = database_->query("SELECT sequence, crc32 FROM events ORDER BY sequence DESC LIMIT 1");
  if (!last.next()) return;
  latest_ = last.whole();
  latest_crc32_ = static_cast<std::uint32_t>(last.whole());
}

Journal::~Journal() = default;

void Journal::guard(const config::Config& config) {
  if (latest_ == 0) forget_settings(*database_);
  guard_settings(*database_, stream_settings(config));
  commit();
}

void Journal::adopt(const config::Config& config) {
  forget_settings(*database_);
  guard_settings(*database_, stream_settings(config));
}

bool Journal::is_fixed_by(const std::string& key) { return stream_settings({}).contains(key); }

void Journal::require(const StreamPosition& progress) {
  if (progress.journal_id == id_ && progress.event <= latest_) {
    if (progress.event == 0 || at(progress.event).crc32 == progress.event_crc32) return;
    throw InputError(fmt::format(
        "{} does not hold the events that the results come from; it was restored, and has grown anew",
        database_->file().string()));
  }
  throw InputError(
      fmt::format("{} is journal {} with {} events, but the results come from {} events of journal {}",
                  database_->file().string(), id_, latest_, progress.event, progress.journal_id));
}

std::string Journal::append(const market::Event& event, bool back_filled) {
  std::string bytes = wire::encode_event(id_, latest_ + 1, back_filled, event, latest_crc32_);
  latest_crc32_ = wire::crc32_of(bytes);
  database_->write("INSERT INTO events VALUES (?, ?, ?, ?)", latest_ + 1, kEventKinds[event.index()],
                   latest_crc32_, Blob{bytes});
  ++latest_;
  if (const auto* close = std::get_if<market::DayClose>(&event)) {
    // Those of a stock that has yet to be listed are its history.
    database_->write("DELETE FROM held_observations WHERE time <= ? AND stock < ?",
                     close->time.time_since_epoch().count(), close->stock_bars.size());
    database_->write(
        "DELETE FROM held_signals AS old WHERE time < (SELECT max(time) FROM held_signals "
        "WHERE stock = old.stock AND signal = old.signal AND time <= ?)",
        close->time.time_since_epoch().count());
  } else if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    database_->write("DELETE FROM held_actions WHERE ex_date <= ?",
                     open->session.date.time_since_epoch().count());
  }
  return bytes;
}

void Journal::commit() { database_->commit(); }

std::vector<std::string> Journal::read_from(std::uint64_t first) {
  std::vector<std::string> events;
  std::size_t size = 0;
  for (auto sequence = first; sequence > 0 && sequence <= latest_; ++sequence) {
    size += events.emplace_back(bytes_at(sequence)).size();
    if (events.size() == kMostEventsRead || size >= kMostBytesRead) break;
  }
  return events;
}

wire::MarketEvent Journal::at(std::uint64_t sequence) {
  wire::MarketEvent event;
  if (!decode(bytes_at(sequence), event))
    database_->fail_as_damaged(fmt::format("event {} cannot be read", sequence));
  return event;
}

std::string Journal::bytes_at(std::uint64_t sequence) {
  auto row = database_->query("SELECT crc32, bytes FROM events WHERE sequence = ?", sequence);
  if (!row.next()) database_->fail_as_damaged(fmt::format("event {} is missing", sequence));
  const auto checksum = row.whole();
  std::string bytes{row.text()};
  if (checksum != wire::crc32_of(bytes))
    database_->fail_as_damaged(fmt::format("event {} fails its checksum", sequence));
  return bytes;
}

std::vector<market::Event> Journal::since_last_whole_day() {
  auto open = database_->query(
      "SELECT sequence FROM events WHERE kind = 'open' AND sequence < "
      "(SELECT sequence FROM events WHERE kind = 'close' ORDER BY sequence DESC LIMIT 1) "
      "ORDER BY sequence DESC LIMIT 1");
  std::vector<market::Event> events;
  for (std::uint64_t sequence = open.next() ? open.whole() : 1; sequence <= latest_; ++sequence) {
    events.push_back(at(sequence).event);
  }
  return events;
}

std::vector<market::Event> Journal::start_and_opens() {
  std::vector<market::Event> events;
  for (auto row =
           database_->query("SELECT sequence FROM events WHERE kind IN ('start', 'open') ORDER BY sequence");
       row.next();) {
    events.push_back(at(row.whole()).event);
  }
  return events;
}

void Journal::copy_to(const std::filesystem::path& file, std::uint64_t events) {
  Journal copy(file, Use::backtest, id_);
  while (copy.latest() < events) {
    const auto event = at(copy.latest() + 1);
    copy.append(event.event, event.back_filled);
  }
  copy.commit();
}

void Journal::hold(const market::Observation& observation) {
  const market::Bar& bar = observation.bar;
  database_->write("INSERT INTO held_observations VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                   static_cast<int>(observation.kind), observation.stock,
                   observation.time.time_since_epoch().count(), bar.open, bar.high, bar.low, bar.close,
                   bar.volume, observation.sampled, observation.nth);
}

void Journal::hold(const market::CorporateAction& action) {
  database_->write("INSERT OR REPLACE INTO held_actions VALUES (?, ?, ?, ?, ?)",
                   action.ex_date.time_since_epoch().count(), action.stock, action.split, action.dividend,
                   action.delisted_at.value_or(-1));
}

std::vector<market::Observation> Journal::held_observations() {
  std::vector<market::Observation> held;
  for (auto row = database_->query("SELECT * FROM held_observations ORDER BY rowid"); row.next();) {
    held.push_back({static_cast<market::Observation::Kind>(row.whole()),
                    static_cast<market::StockId>(row.whole()),
                    market::Timestamp{std::chrono::seconds{row.whole()}},
                    {row.number(), row.number(), row.number(), row.number(), row.number()},
                    row.whole() != 0,
                    static_cast<std::int32_t>(row.whole())});
  }
  return held;
}

std::vector<market::CorporateAction> Journal::held_actions() {
  std::vector<market::CorporateAction> held;
  for (auto row = database_->query("SELECT * FROM held_actions ORDER BY rowid"); row.next();) {
    held.push_back({market::Date{std::chrono::days{row.whole()}}, static_cast<market::StockId>(row.whole()),
                    row.number(), row.number()});
    if (const double price = row.number(); price >= 0) held.back().delisted_at = price;
  }
  return held;
}

void Journal::hold(const market::SignalReport& report) {
  const auto& [known, signal] = report;
  database_->write("INSERT OR REPLACE INTO held_signals VALUES (?, ?, ?, ?, ?)", signal.stock, signal.column,
                   known.time.time_since_epoch().count(), known.after_bars, signal.value);
}

std::vector<market::SignalReport> Journal::held_signals() {
  std::vector<market::SignalReport> held;
  for (auto row = database_->query("SELECT time, after_bars, stock, signal, value FROM held_signals");
       row.next();) {
    held.push_back(
        {{market::Timestamp{std::chrono::seconds{row.whole()}}, row.whole() != 0},
         {static_cast<market::StockId>(row.whole()), static_cast<std::uint32_t>(row.whole()), row.number()}});
  }
  return held;
}

std::optional<std::string> Journal::note(const std::string& key) { return database_->meta(key); }

void Journal::set_note(const std::string& key, const std::string& value) { database_->set_meta(key, value); }

std::vector<market::Event> read_events(const std::filesystem::path& file) {
  Journal journal(file, Journal::Use::reading);
  std::vector<market::Event> events;
  events.reserve(journal.latest());
  while (events.size() < journal.latest()) events.push_back(journal.at(events.size() + 1).event);
  return events;
}

}  // namespace indaba::store
