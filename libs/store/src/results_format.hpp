#pragma once

#include <array>

#include "database.hpp"
#include "store/result_store.hpp"

namespace indaba::store {

inline constexpr std::array kResultsVersions{R"sql(
  CREATE TABLE meta (key TEXT PRIMARY KEY, value TEXT NOT NULL);
  CREATE TABLE progress (journal_id TEXT, event INTEGER, event_crc32 INTEGER, ended INTEGER, controls BLOB);
  INSERT INTO progress VALUES ('', 0, 0, 0, x'');
  CREATE TABLE checkpoint (version INTEGER, crc32 INTEGER, bytes BLOB);
  CREATE TABLE commands (after_event INTEGER, command TEXT, given_at TEXT);

  CREATE TABLE steps (sequence INTEGER PRIMARY KEY, event INTEGER, catching_up INTEGER, time TEXT, step TEXT,
    gross REAL, cost REAL, net REAL, wealth REAL, wealth_net REAL, cash_index REAL, look_ahead REAL,
    cost_direct REAL, cost_spread REAL, cost_impact REAL,
    cash REAL, equity REAL, exposure REAL, turnover REAL, spread REAL, commission REAL, impact REAL, tax REAL,
    borrowing REAL, interest REAL, dividends REAL);
  CREATE TABLE universe (position INTEGER PRIMARY KEY, symbol TEXT);
  CREATE TABLE weights (sequence INTEGER, position INTEGER, weight REAL,
    PRIMARY KEY (sequence, position)) WITHOUT ROWID;
  CREATE VIEW controls AS
    SELECT sequence, time, step,
      CASE WHEN symbol IS NULL THEN 'CASH' WHEN symbol = 'CASH' THEN 'CASH.STOCK' ELSE symbol END AS symbol, weight
    FROM weights JOIN steps USING (sequence) LEFT JOIN universe USING (position);
  CREATE TABLE fills (number INTEGER PRIMARY KEY, time TEXT, symbol TEXT, quantity INTEGER, price REAL, fees REAL);
  CREATE TABLE experts (position INTEGER PRIMARY KEY, rule TEXT, cluster TEXT, n1 INTEGER, n2 INTEGER,
    wealth REAL);
)sql",
                                             R"sql(
  CREATE TABLE members (date TEXT, symbol TEXT, change TEXT, reason TEXT);
  INSERT INTO members SELECT substr(time, 1, 10), symbol, 'in', 'start' FROM universe JOIN steps ON sequence = 1
    ORDER BY position;
  ALTER TABLE steps ADD COLUMN deposits REAL NOT NULL DEFAULT 0;
  ALTER TABLE steps ADD COLUMN capital REAL;  -- account.capital, where it is null.
  ALTER TABLE commands ADD COLUMN id TEXT;
  ALTER TABLE commands ADD COLUMN amount REAL;
  ALTER TABLE commands ADD COLUMN differences TEXT;
  ALTER TABLE commands ADD COLUMN configuration TEXT;
  DROP VIEW controls;
  CREATE VIEW controls AS
    SELECT sequence, time, step,
      CASE WHEN symbol IS NULL THEN 'CASH'
        WHEN symbol GLOB 'CASH*' AND replace(symbol, '.STOCK', '') = 'CASH' THEN symbol || '.STOCK'
        ELSE symbol END AS symbol, weight
    FROM weights JOIN steps USING (sequence) LEFT JOIN universe USING (position);
)sql"};

inline constexpr Format kResultsFormat{"results", 0x494E4452, kResultsVersions,
                                       "restore it from a backup, or move it aside and the learner will work "
                                       "the results out again from the journal"};

/// Raise it with any change to what the engine archives. Older checkpoints are then rebuilt
/// from the journal, so they need no migration.
inline constexpr int kCheckpointVersion = 3;

StreamPosition read_progress(Database& database);
RunSettings read_settings(Database& database);
/// Cash's weights have the position after the first members, and stocks that join later come after it.
std::int64_t cash_position(Database& database);

}  // namespace indaba::store
