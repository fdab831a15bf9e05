#include "store/results.hpp"

#include <fmt/format.h>

#include "base/assert.hpp"
#include "base/error.hpp"
#include "results_format.hpp"
#include "store/setting_changes.hpp"
#include "wire/market_messages.hpp"

namespace indaba::store {

Results::Results(const std::filesystem::path& file, const config::Config& config)
    : database_(std::make_unique<Database>(file, kResultsFormat, Database::Mode::durable)) {
  // Until there is a decision a corrected configuration is welcome, so the stream is taken from its start.
  if (!read_progress(*database_).controls) {
    database_->write("DELETE FROM checkpoint");
    database_->write("UPDATE progress SET event = 0, event_crc32 = 0");
    database_->write("UPDATE commands SET after_event = 0");
    database_->set_meta("configuration", config::to_json(config::resolved(config)));
  }
  const RunSettings run = read_settings(*database_);
  const auto changes = setting_changes(run.latest(), as_continuation_of(run.first, config));
  if (!changes.empty()) {
    const auto& [key, stored, wanted, effect] = changes.front();
    throw InputError(fmt::format(
        "{} was made with {} = {}, but the configuration says {}; {}", file.string(), key, stored, wanted,
        effect == SettingChange::Effect::never
            ? "set it back and use indabad deposit or withdraw, or use a new state folder"
            : "start with the old configuration and apply the new one with indabad change, or use a new "
              "state folder"));
  }
  database_->commit();
}

Results::~Results() = default;

Saved Results::restore() {
  Saved saved{read_progress(*database_), read_settings(*database_)};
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

void Results::record_members(const std::vector<std::string>& symbols) {
  const bool are_first = !database_->query("SELECT 1 FROM weights LIMIT 1").next();
  const auto cash = are_first ? std::ssize(symbols) : cash_position(*database_);
  std::map<std::string, std::int64_t> known;
  for (auto row = database_->query("SELECT symbol, position FROM universe"); row.next();) {
    const std::string symbol{row.text()};
    known[symbol] = row.whole();
  }
  positions_.clear();
  for (const auto& symbol : symbols) {
    const auto [entry, is_new] = known.emplace(symbol, std::ssize(known) + (are_first ? 0 : 1));
    if (is_new) database_->write("INSERT INTO universe VALUES (?, ?)", entry->second, symbol);
    positions_.push_back(entry->second);
  }
  positions_.push_back(cash);
}

void Results::record_member_row(const MemberRow& row) {
  database_->write("INSERT INTO members VALUES (?, ?, ?, ?)", row.date, row.symbol, row.change, row.reason);
}

void Results::record_rename(const std::string& from, const std::string& to) {
  database_->write("UPDATE universe SET symbol = ? WHERE symbol = ?", to, from);
}

void Results::record_decision(const engine::Decision& decision) {
  INDABA_ASSERT(decision.step.weights.size() == positions_.size());
  const auto& [sequence, event, catching_up, step, account] = decision;
  database_->write("INSERT INTO steps VALUES (?,?,?,?,?, ?,?,?,?,?,?,?, ?,?,?, ?,?,?,?,?,?,?,?,?,?,?,?,?)",
                   sequence, event, catching_up, market::format_time(step.time, step.utc_offset),
                   name_of(step.kind), step.gross, step.cost.total(), step.net, step.wealth, step.wealth_net,
                   step.cash_index, step.look_ahead, step.cost.direct, step.cost.spread, step.cost.impact,
                   account.cash, account.equity, account.exposure, account.turnover, account.spread,
                   account.commission, account.impact, account.tax, account.borrowing, account.interest,
                   account.dividends, account.deposits, account.capital);
  for (std::size_t i = 0; i < step.weights.size(); ++i) {
    database_->write("INSERT INTO weights VALUES (?, ?, ?)", sequence, positions_[i], step.weights[i]);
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
    database_->write("INSERT INTO experts VALUES (?, ?, ?, ?, ?, ?)", i, expert.rule, expert.cluster,
                     expert.n1, expert.n2, wealth[i]);
  }
}

void Results::record_command(const Command& command) {
  database_->write("INSERT INTO commands VALUES (?, ?, strftime('%Y-%m-%dT%H:%M:%SZ'), ?, ?, ?, ?)",
                   command.after_event, name_of(command.kind), command.id, command.amount,
                   fmt::to_string(fmt::join(command.differences, "\n")),
                   command.configuration ? config::to_json(*command.configuration) : "");
}

void Results::record_checkpoint(const std::function<std::string()>& make) {
  const std::string bytes = make();
  database_->write("DELETE FROM checkpoint");
  database_->write("INSERT INTO checkpoint VALUES (?, ?, ?)", kCheckpointVersion, wire::crc32_of(bytes),
                   Blob{bytes});
}

void Results::commit(const StreamPosition& progress) {
  database_->write("UPDATE progress SET journal_id = ?, event = ?, event_crc32 = ?, ended = ?, controls = ?",
                   progress.journal_id, progress.event, progress.event_crc32, progress.ended,
                   Blob{progress.controls ? encode(*progress.controls) : ""});
  database_->commit();
}

}  // namespace indaba::store
