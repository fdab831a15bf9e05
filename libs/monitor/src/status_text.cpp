#include "monitor/status_text.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "figures.hpp"
#include "services/log_lines.hpp"

namespace indaba::monitor {
namespace {

using base::printable;
using services::json_number;
using Json = nlohmann::ordered_json;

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

Json json_of(const std::map<std::string, double>& numbers) {
  Json object = Json::object();
  for (const auto& [name, value] : numbers) object[printable(name)] = json_number(value);
  return object;
}

Json json_of(const std::vector<std::string>& lines) {
  Json list = Json::array();
  for (const auto& line : lines) list.push_back(printable(line));
  return list;
}

}  // namespace

std::string status_text(const wire::Status& status) {
  std::string text = fmt::format("State      {}, {}\n", printable(status.state),
                                 status.problems.empty() ? "healthy" : "UNHEALTHY");
  for (const auto& problem : status.problems) text += fmt::format("Problem    {}\n", printable(problem));
  text += fmt::format("Stream     event {} stored, lag {}\n", status.stored_sequence, status.lag());
  text += fmt::format("Last step  {}\n", status.last_step.empty() ? "none yet" : printable(status.last_step));
  text += fmt::format("Account    {}\n", printable(account_line(status)));
  for (const auto& notice : status.notices) text += fmt::format("Notice     {}\n", printable(notice));
  if (!status.explanation.empty()) text += '\n';
  for (const auto& line : status.explanation) text += fmt::format("{}.\n", printable(line));
  if (status.holdings.empty()) return text;
  return text + aligned(profit_table(status)) + aligned(holdings_table(status)) +
         aligned(account_table(status));
}

std::string status_json(const wire::Status& status) {
  Json holdings = Json::array();
  for (const auto& held : status.holdings) {
    holdings.push_back({{"symbol", printable(held.symbol)},
                        {"intraday_weight", json_number(held.intraday_weight)},
                        {"daily_weight", json_number(held.daily_weight)},
                        {"shares", held.shares},
                        {"price", json_number(held.price)},
                        {"target", json_number(held.target)},
                        {"member", held.member},
                        {"stuck", held.stuck}});
  }
  const Json json{{"healthy", status.problems.empty()},
                  {"state", printable(status.state)},
                  {"problems", json_of(status.problems)},
                  {"journal_id", printable(status.journal_id)},
                  {"stored_sequence", status.stored_sequence},
                  {"lag", status.lag()},
                  {"last_step", printable(status.last_step)},
                  {"account_state", printable(status.account_state)},
                  {"figures", json_of(status.figures)},
                  {"counters", json_of(status.counters)},
                  {"holdings", std::move(holdings)},
                  {"notices", json_of(status.notices)},
                  {"explanation", json_of(status.explanation)},
                  {"price_unit", printable(status.price_unit)}};
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace indaba::monitor
