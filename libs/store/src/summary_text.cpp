#include "store/summary_text.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "base/wording.hpp"

namespace indaba::store {
namespace {

constexpr std::size_t kMostSymbolsShown = 60;
constexpr std::size_t kMostStuckShown = 5;

std::string wealth_line(const char* label, double wealth) {
  return fmt::format("  {:<28}{:>9.4f}  ({:+.1f}%)\n", label, wealth, 100 * (wealth - 1));
}

std::string stocks_line(const RunSummary::Outline& run) {
  const auto shown = std::span{run.universe}.first(std::min(run.universe.size(), kMostSymbolsShown));
  std::string line = "  " + base::printable(fmt::to_string(fmt::join(shown, " ")));
  if (shown.size() < run.universe.size())
    line += fmt::format(" and {} more", run.universe.size() - shown.size());
  if (run.member_changes > 0)
    line += fmt::format("\n  Not all at once: members.csv has {}.",
                        base::counted(run.member_changes, "later change"));
  return line + '\n';
}

}  // namespace

std::vector<std::string> doubts_about(const RunSummary::Outline& run, const config::Config& config) {
  auto doubts = run.notes;
  doubts.insert(doubts.end(), run.idle_rules.begin(), run.idle_rules.end());
  // The cost-aware policy may rightly hold nothing, or too little to order, and the summary then says why.
  const bool must_trade = config.model.policy.kind == model::PolicyKind::paper;
  if (must_trade && run.bars > 0 && run.bars_with_positions == 0) {
    doubts.push_back(
        fmt::format("the intraday book never held anything: about {} bars a day may be too few for "
                    "experts.short; see market.bar_minutes",
                    run.bars / std::max<std::uint64_t>(run.days, 1)));
  }
  if (run.fills == 0 && (must_trade || run.standing.gap.model_cost < 0)) {
    doubts.push_back(fmt::format(
        "the paper account made no fill: {}data without volumes needs account.max_volume_percent = 0, "
        "and account.capital must buy whole shares at the data's prices",
        must_trade ? "" : "the weights may all have been within account.band_percent, "));
  }
  return doubts;
}

std::string summary_of(const RunSummary::Outline& run, const config::Config& config) {
  std::string text = fmt::format("Traded {} stock{} with {} experts from {} to {}: {} days, {} steps.\n",
                                 run.universe.size(), run.universe.size() == 1 ? "" : "s", run.experts,
                                 market::format_date(run.first.step.date()),
                                 market::format_date(run.last.step.date()), run.days, run.last.sequence);
  text += stocks_line(run) + "\nWealth, from 1:\n";
  text += wealth_line("model, before costs", run.standing.wealth);
  text += wealth_line("model, after costs", run.standing.wealth_net);
  text += wealth_line("paper account", run.standing.account_wealth());
  if (run.last.step.cash_index != 1) text += wealth_line("cash", run.last.step.cash_index);

  std::vector<std::string> remarks;
  if (run.standing.ruined_on)
    remarks.push_back("Ruin: " + describe_ruin(run.standing, config::price_unit(config)));
  for (const auto& stuck : std::span{run.stuck}.first(std::min(run.stuck.size(), kMostStuckShown)))
    remarks.push_back(stuck);
  if (run.stuck.size() > kMostStuckShown)
    remarks.push_back(fmt::format("run.json lists all {} stuck positions", run.stuck.size()));
  remarks.insert(remarks.end(), run.explanation.begin(), run.explanation.end());
  if (!remarks.empty()) text += "\nAt the end:\n";
  for (const auto& remark : remarks) text += fmt::format("  {}.\n", base::printable(remark));
  return text;
}

}  // namespace indaba::store
