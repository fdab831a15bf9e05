#include "analysis/operator_log.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "base/wording.hpp"

namespace indaba::analysis {
namespace {

using Kind = store::Command::Kind;

constexpr std::size_t kMostListed = 6;

std::string in_words(const store::Command& command, const market::PriceUnit& unit) {
  if (command.kind == Kind::change) return "a change of settings";
  if (command.kind != Kind::transfer) return std::string{store::name_of(command.kind)};
  return fmt::format("a {} of {}", command.amount > 0 ? "deposit" : "withdrawal",
                     market::money(std::abs(command.amount), unit));
}

std::string first_few(std::span<const std::string> items) {
  return fmt::format(
      "{}{}", fmt::join(items.first(std::min(kMostListed, items.size())), ", "),
      items.size() > kMostListed ? fmt::format(", and {} more in run.json", items.size() - kMostListed) : "");
}

}  // namespace

std::vector<OperatorAction> operator_log(const Run& run, const market::PriceUnit& unit) {
  std::vector<OperatorAction> log;
  std::optional<market::Date> date;
  std::size_t seen = 0;
  for (const auto& command : run.commands) {
    for (; seen < std::min<std::size_t>(command.after_event, run.events.size()); ++seen) {
      if (const auto* open = std::get_if<market::DayOpen>(&run.events[seen])) date = open->session.date;
    }
    log.push_back(
        {command.kind, command.given_at, date, in_words(command, unit), command.amount, command.differences});
  }
  return log;
}

std::vector<std::string> describe(const std::vector<OperatorAction>& log) {
  std::vector<std::string> halts, transfers, changes, sentences;
  for (const auto& action : log) {
    if (action.kind == Kind::change) {
      changes.push_back("at " + action.given_at);
    } else {
      (action.kind == Kind::transfer ? transfers : halts).push_back(action.what + " at " + action.given_at);
    }
  }
  if (!halts.empty()) {
    sentences.push_back(
        fmt::format("The operator gave {}, which the paper account obeys and the model does not: {}.",
                    base::counted(halts.size(), "command"), first_few(halts)));
  }
  if (!transfers.empty())
    sentences.push_back(fmt::format("Returns and drawdowns leave out {}.", first_few(transfers)));
  if (!changes.empty()) {
    sentences.push_back(fmt::format(
        "The settings were changed {}, so the figures are not those of one strategy.", first_few(changes)));
  }
  return sentences;
}

}  // namespace indaba::analysis
