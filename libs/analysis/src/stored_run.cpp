#include "analysis/stored_run.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/wording.hpp"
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

void read_manifest(const std::filesystem::path& folder, Run& run) {
  const auto path = folder / "run.json";
  try {
    const auto manifest = Json::parse(store::read_text(path));
    if (const int version = manifest.at("format_version"); version != store::kRunFormatVersion) {
      throw InputError(fmt::format("{} has format {}, and this program reads {}", path.string(), version,
                                   store::kRunFormatVersion));
    }
    run.config = config::from_json(manifest.at("configuration").dump(), path);
    if (const auto calendar = manifest.value("calendar_file", Json{}); !calendar.is_null()) {
      run.config.market.calendar = folder / calendar.get<std::string>();
    }
    manifest.at("universe").get_to(run.universe);
    for (const auto& input : manifest.value("inputs", Json::array()))
      run.data.inputs.push_back(input.at("path"));
    for (const auto& given : manifest.value("commands", Json::array()))
      run.commands.push_back({given.at("command"), given.at("given_at")});
    run.data.repairs = findings_in(manifest, "repairs");
    run.data.warnings = findings_in(manifest, "warnings");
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

engine::Statement statement_in(const files::ResultReader& row) {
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
          .dividends = row.number("dividends")};
}

std::vector<BookedStep> read_steps(const std::filesystem::path& folder) {
  files::ResultReader pnl(folder / "pnl.csv"), account(folder / "account.csv");
  std::vector<BookedStep> steps;
  while (pnl.next()) {
    const auto step = step_in(pnl);
    if (!account.next() || account.text("time") != pnl.text("time")) pnl.fail("account.csv lacks this step");
    steps.push_back({step, statement_in(account)});
  }
  if (account.next()) account.fail("pnl.csv lacks this step");
  if (steps.empty())
    throw InputError(fmt::format("{}: not testable: the run has no steps yet", folder.string()));
  return steps;
}

}  // namespace

std::string describe(const std::vector<OperatorCommand>& commands) {
  constexpr std::size_t kMostListed = 6;
  std::string list;
  for (const auto& [command, given_at] : std::span(commands).first(std::min(kMostListed, commands.size()))) {
    list += fmt::format("{}{} at {}", list.empty() ? "" : ", ", command, given_at);
  }
  if (commands.size() > kMostListed)
    list += fmt::format(", and {} more in run.json", commands.size() - kMostListed);
  return fmt::format("The operator gave {}, which the paper account obeys and the model does not: {}.",
                     base::counted(commands.size(), "command"), list);
}

Run read_run(const std::filesystem::path& folder) {
  if (!std::filesystem::is_directory(folder)) throw InputError(folder.string() + " is not a folder");
  if (!std::filesystem::exists(folder / "run.json")) {
    throw InputError(fmt::format(
        "{} has no run.json, so it is not a complete run; make one with indaba replay or indabad export",
        folder.string()));
  }
  Run run{.name = std::filesystem::canonical(folder).filename()};
  read_manifest(folder, run);
  run.steps = read_steps(folder);
  const auto journal = folder / store::kJournalFile;
  if (std::filesystem::exists(journal)) run.events = store::read_events(journal);
  return run;
}

}  // namespace indaba::analysis
