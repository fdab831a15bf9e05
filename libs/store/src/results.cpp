#include "store/results.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "results_format.hpp"
#include "settings_guard.hpp"
#include "wire/market_messages.hpp"

namespace indaba::store {

Results::Results(const std::filesystem::path& file, const config::Config& config)
    : database_(std::make_unique<Database>(file, kResultsFormat, Database::Mode::durable)) {
  // Until there is a decision a corrected configuration is welcome, so the stream is taken from its start.
  if (!read_progress(*database_).controls) {
    forget_settings(*database_);
    database_->write("DELETE FROM checkpoint");
    database_->write("UPDATE progress SET event = 0, event_crc32 = 0");
    database_->write("UPDATE commands SET after_event = 0");
  }
  guard_settings(*database_, result_settings(config));
  database_->set_meta("configuration", config::to_json(config));
  database_->commit();
}

Results::~Results() = default;

Saved Results::restore() {
  Saved saved{read_progress(*database_), read_commands(*database_)};
  auto row = database_->query("SELECT version, crc32, bytes FROM checkpoint");
  if (!row.next()) return saved;
  const auto version = row.whole();
  const auto checksum = row.whole();
  const auto bytes = row.text();
  if (version > kCheckpointVersion) {
    throw InputError(
        fmt::format("{} has a checkpoint of version {}, and this program reads up to {}; upgrade Indaba",
                    database_->file().string(), version, kCheckpointVersion));
  }
  if (version < kCheckpointVersion) {
    saved.checkpoint_fault = "it is from an earlier version";
  } else if (checksum != wire::crc32_of(bytes)) {
    saved.checkpoint_fault = "it fails its checksum";
  } else {
    saved.checkpoint = bytes;
  }
  return saved;
}

void Results::record_universe(const std::vector<std::string>& symbols) {
  for (std::size_t i = 0; i < symbols.size(); ++i)
    database_->write("INSERT INTO universe VALUES (?, ?)", i, symbols[i]);
}

void Results::record_decision(const Decision& decision) {
  const auto& [sequence, event, catching_up, step, account] = decision;
  database_->write("INSERT INTO steps VALUES (?,?,?,?,?, ?,?,?,?,?,?,?, ?,?,?, ?,?,?,?,?,?,?,?,?,?,?)",
                   sequence, event, catching_up, market::format_time(step.time, step.utc_offset),
                   name_of(step.kind), step.gross, step.cost.total(), step.net, step.wealth, step.wealth_net,
                   step.cash_index, step.look_ahead, step.cost.direct, step.cost.spread, step.cost.impact,
                   account.cash, account.equity, account.exposure, account.turnover, account.spread,
                   account.commission, account.impact, account.tax, account.borrowing, account.interest,
                   account.dividends);
  for (std::size_t i = 0; i < step.weights.size(); ++i) {
    database_->write("INSERT INTO weights VALUES (?, ?, ?)", sequence, i, step.weights[i]);
  }
}

void Results::record_fill(const engine::Fill& fill, const std::string& symbol) {
  database_->write("INSERT INTO fills VALUES (NULL, ?, ?, ?, ?, ?)",
                   market::format_time(fill.time, fill.utc_offset), symbol, fill.quantity, fill.price,
                   fill.fees);
}

void Results::record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) {
  database_->write("DELETE FROM experts");
  for (std::size_t i = 0; i < experts.size(); ++i) {
    const auto& expert = experts[i];
    database_->write("INSERT INTO experts VALUES (?, ?, ?, ?, ?, ?)", i, info(expert.rule).name,
                     expert.cluster, expert.n1, expert.n2, wealth[i]);
  }
}

void Results::record_command(const Command& command) {
  database_->write("INSERT INTO commands VALUES (?, ?, strftime('%Y-%m-%dT%H:%M:%SZ'))", command.after_event,
                   command_name(command.command));
}

void Results::record_checkpoint(const std::function<std::string()>& make) {
  const std::string bytes = make();
  database_->write("DELETE FROM checkpoint");
  database_->write("INSERT INTO checkpoint VALUES (?, ?, ?)", kCheckpointVersion, wire::crc32_of(bytes),
                   Blob{bytes});
}

void Results::commit(const Progress& progress) {
  database_->write("UPDATE progress SET journal_id = ?, event = ?, event_crc32 = ?, ended = ?, controls = ?",
                   progress.journal_id, progress.event, progress.event_crc32, progress.ended,
                   Blob{progress.controls ? encode(*progress.controls) : ""});
  database_->commit();
}

}  // namespace indaba::store
