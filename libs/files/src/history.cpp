// Reads canonical CSV only.
#include "files/history.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>
#include <set>

#include <fmt/core.h>

#include "files/cash_file.hpp"
#include "files/table.hpp"
#include "market/error.hpp"
#include "mend/symbol.hpp"

namespace indaba::files {
namespace {

using Cells = std::vector<std::string>;

std::vector<Cells> rows_of(const std::filesystem::path& path) {
  std::ifstream file(path);
  if (!file) throw InputError(fmt::format("{}: cannot be opened", path.string()));
  std::vector<Cells> rows;
  for (std::string line; std::getline(file, line);) {
    auto& cells = rows.emplace_back(1);
    for (const char letter : line)
      letter == ',' ? void(cells.emplace_back()) : cells.back().push_back(letter);
    if (cells.size() != rows[0].size())
      throw InputError(fmt::format("{}:{}: bad row", path.string(), rows.size()));
  }
  if (rows.size() < 2) throw InputError(fmt::format("{}: no rows", path.string()));
  return rows;
}

std::optional<double> number_in(const std::string& text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && *end == 0 ? std::optional{value} : std::nullopt;
}

}  // namespace

struct History::State {
  std::vector<std::string> symbols;
  std::set<std::string> seen;
  bool intraday = false;
  std::vector<market::CorporateAction> actions;
  std::vector<Record> records;
  std::size_t given = 0;
};

History::History(const config::Config& config, const market::Calendar& calendar,
                 std::vector<std::string> only)
    : state_(std::make_unique<State>()) {
  std::vector<Cells> rows;
  for (const auto& path : {config.data.bars, config.data.daily}) {
    if (path.empty()) continue;
    auto more = rows_of(path);
    rows.insert(rows.end(), std::make_move_iterator(more.begin() + 1), std::make_move_iterator(more.end()));
  }
  state_->intraday = !config.data.bars.empty();
  for (const auto& row : rows) state_->seen.insert(row.at(1));
  if (only.empty()) only.assign(state_->seen.begin(), state_->seen.end());
  std::ranges::sort(only);
  for (const auto& row : rows) {
    const auto stock = std::ranges::find(only, row[1]);
    const auto date = market::parse_date(row[0].substr(0, 10)).value();
    if (stock == only.end() || date < config.data.from.value_or(date) || date > config.data.to.value_or(date))
      continue;
    const auto at = [&](int i) { return number_in(row.at(i)).value(); };
    const auto time = market::parse_time(row[0]);
    const auto session = calendar.session(date);
    using Kind = market::Observation::Kind;
    state_->records.push_back({{time ? Kind::bar : Kind::daily,
                                static_cast<market::StockId>(stock - only.begin()),
                                time.value_or(session ? session->close : date + std::chrono::hours{12}),
                                {at(2), at(3), at(4), at(5), at(6)}}});
  }
  std::ranges::stable_sort(state_->records, {}, [](const Record& record) { return record.observation.time; });
  state_->symbols = std::move(only);
}

History::History(History&&) noexcept = default;
History& History::operator=(History&&) noexcept = default;
History::~History() = default;

const std::vector<std::string>& History::symbols() const { return state_->symbols; }
std::vector<std::string> History::absent_symbols() const {
  std::vector<std::string> absent;
  std::ranges::set_difference(state_->symbols, state_->seen, std::back_inserter(absent));
  return absent;
}
bool History::intraday() const { return state_->intraday; }
const std::vector<market::CorporateAction>& History::actions() const { return state_->actions; }
const Record* History::next() {
  return state_->given < state_->records.size() ? &state_->records[state_->given++] : nullptr;
}
double History::progress() const {
  return static_cast<double>(state_->given + 1) / static_cast<double>(state_->records.size() + 1);
}
std::vector<Input> History::inputs() const { return {}; }
std::vector<std::string> History::warnings() const { return {}; }

market::CashRate read_cash_rate(const config::Config& config) {
  if (config.riskfree.file.empty()) return market::CashRate{config.riskfree.annual_percent};
  std::vector<market::CashRate::Level> levels;
  for (const auto& row : rows_of(config.riskfree.file)) {
    if (const auto date = market::parse_date(row[0])) levels.push_back({*date, number_in(row.at(1)).value()});
  }
  return market::CashRate{std::move(levels)};
}

Table read_table(const std::filesystem::path& path, const config::DataSettings& /*settings*/) {
  const auto rows = rows_of(path);
  Table table;
  for (std::size_t column = 0; column < rows[0].size(); ++column) {
    if (!number_in(rows[1][column])) {
      table.set_aside.push_back(rows[0][column]);
      continue;
    }
    auto& values = table.columns.emplace_back(Column{rows[0][column]}).values;
    for (std::size_t row = 1; row < rows.size(); ++row)
      values.push_back(number_in(rows[row][column]).value());
  }
  return table;
}

}  // namespace indaba::files
