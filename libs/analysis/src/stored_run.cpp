#include "analysis/stored_run.hpp"

#include <algorithm>
#include <future>

#include <fmt/core.h>

#include "base/error.hpp"

#include "files/result_reader.hpp"
#include "json_values.hpp"
#include "store/journal.hpp"
#include "store/run_folder.hpp"
#include "store/text_file.hpp"

namespace indaba::analysis {
namespace {

DataFindings findings_in(const Json& manifest, const char* key) {
  DataFindings findings;
  if (!manifest.contains(key)) return findings;
  const Json& json = manifest[key];
  for (const auto& [kind, count] : json.at("counts").items()) findings.counts.push_back({kind, count});
  for (const auto& item : json.at("list")) {
    findings.cases.push_back(
        {item.at("kind"), item.at("symbol"), item.at("time"), item.at("place"), item.at("detail")});
  }
  findings.general = json.value("general", std::vector<std::string>{});
  return findings;
}

/// A copy of the calendar is looked for beside `path`, if that has a folder.
Run run_in_manifest(const std::string& text, const std::filesystem::path& path) {
  try {
    const auto manifest = Json::parse(text);
    if (const int version = manifest.at("format_version"); version != store::kRunFormatVersion) {
      throw InputError(fmt::format("{} has format {}, and this program reads {}", path.string(), version,
                                   store::kRunFormatVersion));
    }
    Run run{.config = config::from_json(manifest.at("configuration").dump(), path)};
    if (const auto calendar = manifest.value("calendar_file", Json{});
        !calendar.is_null() && path.has_parent_path()) {
      run.config.market.calendar = path.parent_path() / calendar.get<std::string>();
    }
    manifest.at("universe").get_to(run.universe);
    for (const auto& input : manifest.value("inputs", Json::array()))
      run.data.inputs.push_back(input.at("path"));
    run.commands = store::commands_from_json(manifest.value("commands", Json::array()).dump(), path);
    if (!std::ranges::is_sorted(run.commands, {}, &store::Command::after_event)) {
      throw InputError(path.string() + " is damaged: its commands are out of order");
    }
    // The calendar cannot change, and only the copy is sure to be there.
    for (auto& command : run.commands) {
      if (command.configuration) command.configuration->market.calendar = run.config.market.calendar;
    }
    run.stuck = manifest.value("stuck", std::vector<std::string>{});
    run.data.repairs = findings_in(manifest, "repairs");
    run.data.warnings = findings_in(manifest, "warnings");
    return run;
  } catch (const Json::exception& error) {
    throw InputError(fmt::format("{} is damaged: {}", path.string(), error.what()));
  }
}

model::StepKind kind_in(const files::ResultReader& row) {
  if (const auto kind = model::step_kind_named(row.text("step"))) return *kind;
  row.fail("step is not bar, flatten or daily");
}

model::Step step_in(const files::ResultReader& row) {
  const auto stamp = row.text("time");
  const auto time = market::parse_time(stamp);
  if (!time) row.fail("time is not like 2018-03-16T09:15:00+02:00");
  if (row.number("cash_index") <= 0) row.fail("cash_index is not positive");
  return {.kind = kind_in(row),
          .time = *time,
          .utc_offset = *market::utc_offset_in(stamp),
          .gross = row.number("gross"),
          .cost = {row.number("cost_direct"), row.number("cost_spread"), row.number("cost_impact")},
          .net = row.number("net"),
          .wealth = row.number("wealth"),
          .wealth_net = row.number("wealth_net"),
          .cash_index = row.number("cash_index"),
          .look_ahead = row.number("look_ahead")};
}

/// Only a run with deposits or withdrawals has their two columns.
engine::Statement statement_in(const files::ResultReader& row, double first_capital) {
  const bool has_transfers = row.has_column("capital");
  if (has_transfers && row.number("capital") <= 0) row.fail("capital is not positive");
  return {.cash = row.number("cash"),
          .equity = row.number("equity"),
          .exposure = row.number("exposure"),
          .turnover = row.number("turnover"),
          .spread = row.number("spread"),
          .commission = row.number("commission"),
          .impact = row.number("impact"),
          .tax = row.number("tax"),
          .borrowing = row.number("borrowing"),
          .interest = row.number("interest"),
          .dividends = row.number("dividends"),
          .deposits = has_transfers ? row.number("deposits") : 0,
          .capital = has_transfers ? row.number("capital") : first_capital};
}

}  // namespace

std::vector<BookedStep> read_steps(const std::filesystem::path& folder, double first_capital) {
  files::ResultReader pnl(folder / "pnl.csv"), account(folder / "account.csv");
  std::vector<BookedStep> steps;
  while (pnl.next()) {
    const auto step = step_in(pnl);
    if (!account.next() || account.text("time") != pnl.text("time")) pnl.fail("account.csv lacks this step");
    steps.push_back({step, statement_in(account, first_capital)});
  }
  if (account.next()) account.fail("pnl.csv lacks this step");
  if (steps.empty())
    throw InputError(fmt::format("{}: not testable: the run has no steps yet", folder.string()));
  return steps;
}

Run run_from(const std::string& name, const std::string& manifest) {
  auto run = run_in_manifest(manifest, "run.json");
  run.name = name;
  return run;
}

Run read_manifest(const std::filesystem::path& folder) {
  if (!std::filesystem::is_directory(folder)) throw InputError(folder.string() + " is not a folder");
  if (!std::filesystem::exists(folder / "run.json")) {
    throw InputError(fmt::format(
        "{} has no run.json, so it is not a complete run; make one with indaba replay or indabad export",
        folder.string()));
  }
  auto run = run_in_manifest(store::read_text(folder / "run.json"), folder / "run.json");
  run.name = std::filesystem::canonical(folder).filename();
  return run;
}

Run read_run(const std::filesystem::path& folder) {
  auto run = read_manifest(folder);
  auto events = std::async(std::launch::async, [journal = folder / store::kJournalFile] {
    return std::filesystem::exists(journal) ? store::read_events(journal) : std::vector<market::Event>{};
  });
  run.steps = read_steps(folder, run.config.account.capital);
  run.events = events.get();
  return run;
}

}  // namespace indaba::analysis
