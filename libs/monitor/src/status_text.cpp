#include "monitor/status_text.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "figures.hpp"
#include "services/log_lines.hpp"

namespace indaba::monitor {
namespace {

using base::printable;
using services::json_number;
using services::json_text;

std::string aligned(const Table& table) {
  std::vector<std::size_t> widths(table.front().size());
  for (const auto& row : table) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], printable(row[i]).size());
  }
  std::string text = "\n";
  for (const auto& row : table) {
    text += fmt::format("{:<{}}", printable(row[0]), widths[0]);
    for (std::size_t i = 1; i < row.size(); ++i) text += fmt::format("  {:>{}}", row[i], widths[i]);
    text += '\n';
  }
  return text;
}

template <class Items, class Spell>
std::string joined(const Items& items, Spell spell) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ",") + spell(item);
  return text;
}

}  // namespace

std::string status_text(const wire::Status& status) {
  std::string text = fmt::format("State      {}, {}\n", printable(status.state),
                                 status.problems.empty() ? "healthy" : "UNHEALTHY");
  for (const auto& problem : status.problems) text += fmt::format("Problem    {}\n", printable(problem));
  text += fmt::format("Stream     event {} stored, lag {}\n", status.stored_sequence, status.lag());
  text += fmt::format("Last step  {}\n", status.last_step.empty() ? "none yet" : printable(status.last_step));
  text += fmt::format("Account    {}, equity {}\n", printable(status.account_state),
                      grouped(figure(status, "account_equity")));
  if (status.holdings.empty()) return text;
  return text + aligned(profit_table(status)) + aligned(holdings_table(status)) +
         aligned(account_table(status));
}

std::string status_json(const wire::Status& status) {
  const auto member = [](const auto& entry) {
    return json_text(entry.first) + ":" + json_number(entry.second);
  };
  const auto holding = [](const wire::Holding& held) {
    return fmt::format(R"({{"symbol":{},"intraday_weight":{},"daily_weight":{},"shares":{},"price":{}}})",
                       json_text(held.symbol), json_number(held.intraday_weight),
                       json_number(held.daily_weight), held.shares, json_number(held.price));
  };
  return fmt::format(
      R"({{"healthy":{},"state":{},"problems":[{}],"journal_id":{},"stored_sequence":{},"lag":{},"last_step":{},)"
      R"("account_state":{},"figures":{{{}}},"counters":{{{}}},"holdings":[{}]}})"
      "\n",
      status.problems.empty(), json_text(status.state), joined(status.problems, json_text),
      json_text(status.journal_id), status.stored_sequence, status.lag(), json_text(status.last_step),
      json_text(status.account_state), joined(status.figures, member), joined(status.counters, member),
      joined(status.holdings, holding));
}

}  // namespace indaba::monitor
