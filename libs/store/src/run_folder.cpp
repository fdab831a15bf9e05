#include "store/run_folder.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "config/version.hpp"
#include "files/csv_out.hpp"
#include "market/error.hpp"
#include "store/journal.hpp"
#include "store/results.hpp"

namespace indaba::store {
namespace {

constexpr int kRunFormatVersion = 1;
constexpr const char* kCalendarCopy = "calendar.toml";

const std::filesystem::path& unless_state_folder(const std::filesystem::path& folder) {
  if (std::filesystem::exists(folder / kResultsFile) || std::filesystem::exists(folder / "ingest.lock")) {
    throw InputError(folder.string() +
                     " is a service's state folder, whose journal this would overwrite; use another");
  }
  return folder;
}

/// Ends a row with these cells. SQLite does not keep the sign of a zero, so neither does this.
void end_row(std::string& row, std::span<const double> cells) {
  for (const double cell : cells) {
    row += ',';
    files::append_number(row, cell + 0.0);
  }
  row += '\n';
}

}  // namespace

RunFolder::RunFolder(const std::filesystem::path& folder)
    : folder_(unless_state_folder(folder)),
      pnl_(folder_ / "pnl.csv"),
      controls_(folder_ / "controls.csv"),
      account_(folder_ / "account.csv"),
      fills_(folder_ / "fills.csv") {
  pnl_.buffer() =
      "time,step,gross,cost,net,wealth,wealth_net,cash_index,look_ahead,cost_direct,cost_spread,cost_"
      "impact\n";
  account_.buffer() =
      "time,cash,equity,other,exposure,turnover,spread,commission,impact,tax,borrowing,interest,dividends\n";
  fills_.buffer() = "time,symbol,quantity,price,fees\n";
}

std::filesystem::path RunFolder::journal_file() const { return folder_ / kJournalFile; }

void RunFolder::record_universe(const std::vector<std::string>& symbols) {
  outline_.universe = symbols;
  std::string& header = controls_.buffer() += "time,step";
  for (const auto& symbol : symbols) files::append_text(header += ',', symbol);
  header += ",CASH\n";
}

void RunFolder::record_decision(const Decision& decision) {
  const model::Step& step = decision.step;
  const paper::Statement& account = decision.account;
  const std::string& time = text_of(step.time, step.utc_offset);
  const auto step_row = [&](TextFile& file) -> std::string& {
    return file.buffer().append(time).append(1, ',').append(name_of(step.kind));
  };
  end_row(step_row(pnl_),
          std::array{step.gross, step.cost.total(), step.net, step.wealth, step.wealth_net, step.cash_index,
                     step.look_ahead, step.cost.direct, step.cost.spread, step.cost.impact});
  end_row(step_row(controls_), step.weights);
  end_row(account_.buffer() += time,
          std::array{account.cash, account.equity, account.other(), account.exposure, account.turnover,
                     account.spread, account.commission, account.impact, account.tax, account.borrowing,
                     account.interest, account.dividends});

  outline_.last = decision;
  outline_.last.step.weights = {};
  if (decision.sequence == 1) outline_.first = outline_.last;
  if (step.kind == model::StepKind::daily) ++outline_.days;
}

void RunFolder::record_fill(const paper::Fill& fill, const std::string& symbol) {
  std::string& row = fills_.buffer() += text_of(fill.time, fill.utc_offset);
  files::append_text(row += ',', symbol);
  const fmt::format_int quantity{fill.quantity};
  end_row((row += ',').append(quantity.data(), quantity.size()), std::array{fill.price, fill.fees});
  ++outline_.fills;
}

void RunFolder::record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) {
  if (experts_.empty()) experts_ = experts;
  expert_wealth_.assign(wealth.begin(), wealth.end());
  outline_.experts = experts.size();
}

void RunFolder::finish(const config::Config& config, const std::string& provenance_json) {
  for (TextFile* file : {&pnl_, &controls_, &account_, &fills_}) file->close();
  write_experts();
  write_manifest(config, provenance_json);
  folder_.publish("run.json", {"analysis.json", "report.html", kJournalFile});
}

const std::string& RunFolder::text_of(market::Timestamp time, std::chrono::seconds utc_offset) {
  if (last_time_text_.empty() || time != last_time_) last_time_text_ = market::format_time(time, utc_offset);
  last_time_ = time;
  return last_time_text_;
}

void RunFolder::write_experts() {
  TextFile file(folder_ / "experts.csv");
  file.buffer() = "rule,cluster,n1,n2,wealth\n";
  for (std::size_t i = 0; i < experts_.size(); ++i) {
    const auto& expert = experts_[i];
    std::string& row = file.buffer() += info(expert.rule).name;
    files::append_text(row += ',', expert.cluster);
    end_row(row += fmt::format(",{},{}", expert.n1, expert.n2), std::array{expert_wealth_[i]});
  }
  file.close();
}

void RunFolder::write_manifest(const config::Config& config, const std::string& provenance_json) {
  using Json = nlohmann::ordered_json;
  Json manifest{{"format_version", kRunFormatVersion},
                {"version", config::version()},
                {"configuration", Json::parse(config::to_json(config))},
                {"universe", outline_.universe}};
  const std::filesystem::path calendar = config.market.calendar;
  if (calendar.is_absolute() && std::filesystem::exists(calendar)) {
    std::filesystem::copy_file(calendar, folder_ / kCalendarCopy);
    manifest["calendar_file"] = kCalendarCopy;
  }
  if (!provenance_json.empty()) manifest.update(Json::parse(provenance_json));
  TextFile file(folder_ / "run.json");
  file.buffer() = manifest.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
  file.close();
}

}  // namespace indaba::store
