#include "store/results_reader.hpp"

#include <algorithm>
#include <sstream>

#include "results_format.hpp"

namespace indaba::store {
namespace {

struct LocalTime {
  market::Timestamp time;
  std::chrono::seconds utc_offset;
};

LocalTime local_time(const Database& database, std::string_view text) {
  const auto time = market::parse_time(text);
  if (!time) database.fail_as_damaged("a time cannot be read");
  return {*time, *market::utc_offset_in(text)};
}

model::StepKind step_kind(const Database& database, std::string_view name) {
  if (const auto kind = model::step_kind_named(name)) return *kind;
  database.fail_as_damaged("a step is of no known kind");
}

}  // namespace

StreamPosition read_progress(Database& database) {
  auto row = database.query("SELECT journal_id, event, event_crc32, ended, controls FROM progress");
  if (!row.next()) database.fail_as_damaged("its place in the stream is missing");
  StreamPosition progress{std::string{row.text()}, static_cast<std::uint64_t>(row.whole()),
                          static_cast<std::uint32_t>(row.whole()), row.whole() != 0};
  const auto controls = row.text();
  if (!controls.empty() && !decode(controls, progress.controls.emplace())) {
    database.fail_as_damaged("its latest decision cannot be read");
  }
  return progress;
}

RunSettings read_settings(Database& database) {
  RunSettings run{config::from_json(database.meta("configuration").value_or(""), database.file())};
  // Version 1 kept the market's tax apart from the configuration.
  auto& tax = run.first.account.transfer_tax_percent;
  if (const auto kept = database.meta("setting account.transfer_tax_percent"); kept && !tax)
    tax = std::stod(*kept);

  for (auto row = database.query(
           database.version() == 1
               ? "SELECT after_event, command, given_at, '', 0, '', '' FROM commands ORDER BY rowid"
               : "SELECT after_event, command, given_at, id, amount, differences, configuration FROM "
                 "commands ORDER BY rowid");
       row.next();) {
    const auto after_event = static_cast<std::uint64_t>(row.whole());
    const auto kind = command_named(row.text());
    if (!kind) database.fail_as_damaged("a command is of no known kind");
    Command& command = run.commands.emplace_back(
        Command{after_event, *kind, std::string{row.text()}, std::string{row.text()}, row.number()});
    std::istringstream differences{std::string{row.text()}};
    for (std::string line; std::getline(differences, line);) command.differences.push_back(line);
    if (kind == Command::Kind::change)
      command.configuration = config::from_json(std::string{row.text()}, database.file());
  }
  return run;
}

std::int64_t cash_position(Database& database) {
  auto row = database.query("SELECT max(position) FROM weights WHERE sequence = 1");
  return row.next() ? row.whole() : 0;
}

ResultsReader::ResultsReader(const std::filesystem::path& file)
    : database_(std::make_unique<Database>(file, kResultsFormat, Database::Mode::read_only)),
      settings_(read_settings(*database_)),
      cash_position_(cash_position(*database_)) {
  for (auto row = database_->query("SELECT symbol FROM universe ORDER BY position"); row.next();)
    universe_.emplace_back(row.text());
}

ResultsReader::~ResultsReader() = default;

StreamPosition ResultsReader::progress() { return read_progress(*database_); }

std::vector<MemberRow> ResultsReader::member_rows() {
  std::vector<MemberRow> rows;
  for (auto row = database_->query(database_->version() == 1
                                       ? "SELECT substr(time, 1, 10), symbol, 'in', 'start' FROM universe "
                                         "JOIN steps ON sequence = 1 ORDER BY position"
                                       : "SELECT date, symbol, change, reason FROM members ORDER BY rowid");
       row.next();) {
    rows.push_back(
        {std::string{row.text()}, std::string{row.text()}, std::string{row.text()}, std::string{row.text()}});
  }
  return rows;
}

void ResultsReader::read_weights(std::uint64_t sequence) {
  stored_.members.clear();
  weights_.clear();
  std::optional<double> cash;
  for (auto row = database_->query(
           "SELECT position, weight FROM weights WHERE sequence = ? ORDER BY position", sequence);
       row.next();) {
    const std::int64_t position = row.whole();
    if (position == cash_position_) {
      cash = row.number();
      continue;
    }
    stored_.members.push_back(position - (position > cash_position_ ? 1 : 0));
    if (stored_.members.back() >= universe_.size())
      database_->fail_as_damaged("a weight is for no known stock");
    weights_.push_back(row.number());
  }
  if (!cash) database_->fail_as_damaged("decision " + std::to_string(sequence) + " is missing");
  weights_.push_back(*cash);
}

void ResultsReader::read_transfers(std::uint64_t sequence, engine::Statement& account) {
  account.capital = settings_.first.account.capital;
  if (database_->version() == 1) return;
  auto row = database_->query("SELECT deposits, capital FROM steps WHERE sequence = ? AND capital NOT NULL",
                              sequence);
  if (!row.next()) return;
  account.deposits = row.number();
  account.capital = row.number();
}

const ResultsReader::StoredDecision* ResultsReader::decision(std::uint64_t sequence) {
  auto row = database_->query(
      "SELECT event, catching_up, time, step, gross, cost_direct, cost_spread, cost_impact, net, wealth, "
      "wealth_net, cash_index, look_ahead, cash, equity, exposure, turnover, spread, commission, impact, "
      "tax, "
      "borrowing, interest, dividends FROM steps WHERE sequence = ?",
      sequence);
  if (!row.next()) return nullptr;
  read_weights(sequence);
  engine::Decision& decision =
      stored_.decision = {sequence, static_cast<std::uint64_t>(row.whole()), row.whole() != 0};
  const auto [time, utc_offset] = local_time(*database_, row.text());
  const auto next = [&row] { return row.number(); };
  decision.step = {step_kind(*database_, row.text()),
                   time,
                   utc_offset,
                   next(),
                   {next(), next(), next()},
                   next(),
                   next(),
                   next(),
                   next(),
                   next(),
                   weights_};
  decision.account = {next(), next(), next(), next(), next(), next(), next(), next(), next(), next(), next()};
  read_transfers(sequence, decision.account);
  return &stored_;
}

std::optional<ResultsReader::NamedFill> ResultsReader::fill(std::uint64_t number) {
  auto row =
      database_->query("SELECT time, quantity, price, fees, symbol FROM fills WHERE number = ?", number);
  if (!row.next()) return std::nullopt;
  const auto [time, utc_offset] = local_time(*database_, row.text());
  return NamedFill{{time, utc_offset, 0, row.whole(), row.number(), row.number()}, std::string{row.text()}};
}

std::vector<ResultsReader::CurvePoint> ResultsReader::curve(std::int64_t skipped, int points) {
  auto row_of_last = database_->query("SELECT max(sequence) FROM steps");
  const std::int64_t last = row_of_last.next() ? row_of_last.whole() : 0;
  std::vector<CurvePoint> curve;
  if (last <= skipped) return curve;
  const std::int64_t stride = (last - skipped) / points + 1;
  for (std::int64_t sequence = skipped + 1 + (last - skipped - 1) % stride; sequence <= last;
       sequence += stride) {
    auto row =
        database_->query("SELECT time, wealth, wealth_net, equity FROM steps WHERE sequence = ?", sequence);
    if (!row.next()) continue;
    CurvePoint& point = curve.emplace_back(CurvePoint{std::string{row.text()}, row.number(), row.number()});
    engine::Statement account{.equity = row.number()};
    read_transfers(sequence, account);
    point.account_wealth = std::max(account.wealth(), 0.0);
  }
  return curve;
}

void ResultsReader::read_into(Recorder& recorder) {
  for (const auto& row : member_rows()) recorder.record_member_row(row);
  const auto last = progress().controls;
  std::optional<std::vector<std::size_t>> members;
  for (std::uint64_t sequence = 1; last && sequence <= last->sequence; ++sequence) {
    const auto* stored = decision(sequence);
    if (stored == nullptr) database_->fail_as_damaged("decision " + std::to_string(sequence) + " is missing");
    if (stored->members != members) {
      std::vector<std::string> symbols;
      for (const auto member : members.emplace(stored->members)) symbols.push_back(universe_[member]);
      recorder.record_members(symbols);
    }
    recorder.record_decision(stored->decision);
  }
  for (std::uint64_t number = 1; const auto stored = fill(number); ++number)
    recorder.record_fill(stored->fill, stored->symbol);

  std::vector<model::Expert> experts;
  std::vector<double> wealth;
  for (auto row = database_->query("SELECT rule, cluster, n1, n2, wealth FROM experts ORDER BY position");
       row.next();) {
    experts.push_back({std::string{row.text()}, std::string{row.text()}, static_cast<int>(row.whole()),
                       static_cast<int>(row.whole())});
    wealth.push_back(row.number());
  }
  recorder.record_experts(experts, wealth);
}

}  // namespace indaba::store
