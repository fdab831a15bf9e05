#include "store/results_reader.hpp"

#include <algorithm>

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

Progress read_progress(Database& database) {
  auto row = database.query("SELECT journal_id, event, event_crc32, ended, controls FROM progress");
  if (!row.next()) database.fail_as_damaged("its place in the stream is missing");
  Progress progress{std::string{row.text()}, static_cast<std::uint64_t>(row.whole()),
                    static_cast<std::uint32_t>(row.whole()), row.whole() != 0};
  const auto controls = row.text();
  if (!controls.empty() && !decode(controls, progress.controls.emplace())) {
    database.fail_as_damaged("its latest decision cannot be read");
  }
  return progress;
}

std::vector<Command> read_commands(Database& database) {
  std::vector<Command> commands;
  for (auto row = database.query("SELECT after_event, command, given_at FROM commands ORDER BY rowid");
       row.next();) {
    const auto after_event = static_cast<std::uint64_t>(row.whole());
    const auto index = std::ranges::find(kCommandNames, row.text()) - kCommandNames.begin();
    if (index == std::ssize(kCommandNames)) database.fail_as_damaged("a command is of no known kind");
    commands.push_back({after_event,
                        static_cast<wire::AdminCommand>(static_cast<int>(wire::AdminCommand::halt) + index),
                        std::string{row.text()}});
  }
  return commands;
}

ResultsReader::ResultsReader(const std::filesystem::path& file)
    : database_(std::make_unique<Database>(file, kResultsFormat, Database::Mode::read_only)) {}

ResultsReader::~ResultsReader() = default;

config::Config ResultsReader::configuration() {
  return config::from_json(database_->meta("configuration").value_or(""), database_->file());
}

Progress ResultsReader::progress() { return read_progress(*database_); }

std::vector<Command> ResultsReader::commands() { return read_commands(*database_); }

std::vector<std::string> ResultsReader::universe() {
  std::vector<std::string> symbols;
  for (auto row = database_->query("SELECT symbol FROM universe ORDER BY position"); row.next();)
    symbols.emplace_back(row.text());
  return symbols;
}

std::optional<Decision> ResultsReader::decision(std::uint64_t sequence) {
  auto row = database_->query(
      "SELECT event, catching_up, time, step, gross, cost_direct, cost_spread, cost_impact, net, wealth, "
      "wealth_net, "
      "cash_index, look_ahead, cash, equity, exposure, turnover, spread, commission, impact, tax, borrowing, "
      "interest, "
      "dividends FROM steps WHERE sequence = ?",
      sequence);
  if (!row.next()) return std::nullopt;
  weights_.clear();
  for (auto weight =
           database_->query("SELECT weight FROM weights WHERE sequence = ? ORDER BY position", sequence);
       weight.next();) {
    weights_.push_back(weight.number());
  }
  Decision decision{sequence, static_cast<std::uint64_t>(row.whole()), row.whole() != 0};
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
  return decision;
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
    if (row.next()) curve.push_back({std::string{row.text()}, row.number(), row.number(), row.number()});
  }
  return curve;
}

void ResultsReader::read_into(Recorder& recorder) {
  const auto symbols = universe();
  recorder.record_universe(symbols);
  const auto last = progress().controls;
  for (std::uint64_t sequence = 1; last && sequence <= last->sequence; ++sequence) {
    const auto stored = decision(sequence);
    if (!stored || stored->step.weights.size() != symbols.size() + 1) {
      database_->fail_as_damaged("decision " + std::to_string(sequence) + " is missing");
    }
    recorder.record_decision(*stored);
  }
  for (std::uint64_t number = 1; const auto stored = fill(number); ++number)
    recorder.record_fill(stored->fill, stored->symbol);

  std::vector<model::Expert> experts;
  std::vector<double> wealth;
  for (auto row = database_->query("SELECT rule, cluster, n1, n2, wealth FROM experts ORDER BY position");
       row.next();) {
    const auto rule = model::rule_named(row.text());
    if (!rule) database_->fail_as_damaged("an expert has no known rule");
    experts.push_back(
        {*rule, std::string{row.text()}, static_cast<int>(row.whole()), static_cast<int>(row.whole())});
    wealth.push_back(row.number());
  }
  recorder.record_experts(experts, wealth);
}

}  // namespace indaba::store
