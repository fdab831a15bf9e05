#include "files/history.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/core.h>

#include "actions/actions_for_prices.hpp"
#include "actions/actions_of_stocks.hpp"
#include "base/error.hpp"
#include "files/limits.hpp"
#include "mend/symbol.hpp"
#include "packed/tables_at.hpp"
#include "prices/file_doubts.hpp"
#include "prices/symbol_names.hpp"

namespace indaba::files {
namespace {

/// A renamed stock is called what the user calls it, or else the oldest of its symbols that the data has.
std::vector<std::string> preferred_symbols(std::vector<std::string> wanted,
                                           std::vector<Renames::Change> changes,
                                           const std::set<std::string>& found) {
  std::ranges::stable_sort(changes, {}, &Renames::Change::date);
  for (const auto& change : changes) {
    for (const std::string& symbol : {change.from, change.to}) {
      if (found.contains(symbol)) wanted.push_back(symbol);
    }
  }
  return wanted;
}

}  // namespace

struct History::State {
  State(const config::Config& config, const market::Calendar& calendar)
      : context{&calendar, config.data, calendar.with_breaks(config.market.grid)},
        not_prices{config.data.actions, config.riskfree.file, config.data.signals, config.members_file},
        grid(context.grid),
        may_choose_grid(config.feed.kind == config::FeedKind::file),
        has_memberships(!config.members_file.empty() || config.model.universe.memberships) {
    if (!config.data.timezone.empty()) context.given_zone = config::load_time_zone(config.data.timezone);
  }

  void survey(const std::filesystem::path& path, Role role);
  void start(const std::vector<std::string>& only);
  void choose_stocks(const std::vector<std::string>& only);
  void choose_actions();
  /// The stream's stocks that a file has prices for.
  std::vector<market::StockId> stocks_in(const PriceFile& file) const;
  std::optional<std::string> dividends_left_out() const;

  /// A file and the time of its next record. Ties go to the file that was named first.
  using Waiting = std::pair<market::Timestamp, std::size_t>;

  Context context;
  std::array<std::filesystem::path, 4> not_prices;
  market::BarGrid grid;
  bool may_choose_grid;  // A live feed's bars will follow the configured one.
  bool has_memberships;
  PriceFiles files;
  std::set<std::string> found_symbols;
  std::vector<std::string> symbols;
  Actions declared;
  NeededActions actions;
  Notes warnings;

  std::vector<Waiting> waiting;  // A heap with the earliest on top.
  std::optional<std::size_t> current;
};

void History::State::survey(const std::filesystem::path& path, Role role) {
  const std::size_t files_before = files.size();
  auto tables = tables_at(path, context.settings, not_prices, warnings);
  for (auto& table : tables) {
    const PriceFile& file = files.emplace_back(std::move(table), role, context, warnings);
    if (!file.has_rows()) {
      files.pop_back();
      continue;
    }
    if (file.is_intraday() != files[files_before].is_intraday()) {
      file.file().fail("daily and intraday files share this folder; keep them apart");
    }
    found_symbols.insert(file.symbols().begin(), file.symbols().end());
    if (found_symbols.size() > kMaxStocks)
      file.file().fail(fmt::format("more stocks than the limit of {}", kMaxStocks));
  }
  if (files.size() > files_before) return;
  throw InputError(fmt::format("{}: has no rows of data{}", path.native(),
                               tables.size() > 1 ? "; " + warnings.back() : ""));
}

void History::State::choose_stocks(const std::vector<std::string>& only) {
  std::vector<std::string> wanted;
  wanted.reserve(only.size());
  for (const auto& spelling : only)
    wanted.push_back(in_edition(mend::unmarked_symbol(spelling), context.settings));
  ActionRows rows = read_action_rows(context.settings);
  Renames renames(rows.renames, preferred_symbols(wanted, rows.renames, found_symbols));
  for (const auto& spelled : std::exchange(found_symbols, {})) {
    for (auto& symbol : renames.stocks_of(spelled)) found_symbols.insert(std::move(symbol));
  }
  const auto chosen = only.empty() ? found_symbols : std::set(wanted.begin(), wanted.end());
  symbols.assign(chosen.begin(), chosen.end());
  declared = actions_of_stocks(std::move(rows), std::move(renames), symbols);
}

void History::State::choose_actions() {
  warnings.insert(warnings.end(), declared.warnings.begin(), declared.warnings.end());
  // A split under a misspelt symbol would be a false profit.
  std::vector<std::string> unknown;
  std::ranges::set_difference(declared.other_symbols, found_symbols, std::back_inserter(unknown));
  if (!unknown.empty()) {
    warnings.push_back(
        fmt::format("stocks in data.actions that have no prices: {} (first {})", unknown.size(), unknown[0]));
  }
  for (const auto& [date, from, to, place] : declared.renames.changes()) {
    const std::string symbol = declared.renames.stock_of(to, date);
    if (!stock_id(symbols, symbol)) continue;
    declared.inputs.front().inferred.push_back(
        fmt::format("{} becomes {} on {}, and stays one stock", from, to, market::format_date(date)));
  }

  std::vector<config::Prices> prices(symbols.size());
  std::vector<DeclaredAction> own;
  for (const auto& file : files) {
    // Of a stock's files, the one that is least adjusted needs the most.
    for (const market::StockId stock : stocks_in(file)) {
      const config::Prices found = file.own_actions().prices;
      if (found != config::Prices::infer && (prices[stock] == config::Prices::infer || found < prices[stock]))
        prices[stock] = found;
    }
    for (const auto& row : file.own_actions().actions) {
      if (const auto stock = stock_id(symbols, declared.renames.stock_of(row.symbol, row.action.ex_date)))
        own.emplace_back(row).action.stock = *stock;
    }
  }
  actions = actions_for_prices(declared, own, prices, warnings);
}

std::vector<market::StockId> History::State::stocks_in(const PriceFile& file) const {
  std::vector<market::StockId> stocks;
  for (const auto& spelled : file.symbols()) {
    for (const auto& symbol : declared.renames.stocks_of(spelled)) {
      if (const auto stock = stock_id(symbols, symbol)) stocks.push_back(*stock);
    }
  }
  return stocks;
}

std::optional<std::string> History::State::dividends_left_out() const {
  std::set<market::StockId> paying;
  for (const auto& action : actions.list) {
    if (action.dividend != 0) paying.insert(action.stock);
  }
  const auto leaves_them_out = [&](const PriceFile& file) {
    return file.has_other_adjusted_close() &&
           std::ranges::none_of(stocks_in(file),
                                [&](market::StockId stock) { return paying.contains(stock); });
  };
  const auto first = std::ranges::find_if(files, leaves_them_out);
  if (first == files.end()) return std::nullopt;
  return fmt::format(
      "dividends are left out of files whose adjusted close differs from the close: {} (first {}); set "
      "data.prices = \"adjusted\" to count them, or declare them in data.actions",
      std::ranges::count_if(files, leaves_them_out), first->file().path().filename().native());
}

void History::State::start(const std::vector<std::string>& only) {
  const auto keeps_to_the_clock = [](const PriceFile& file) {
    return file.timing().straddles_the_open && file.timing().is_on_the_clock;
  };
  if (may_choose_grid && std::ranges::any_of(files, keeps_to_the_clock))
    grid.origin = market::BarGrid::Origin::clock;
  warn_of_calendar(files, warnings);
  warn_of_shared_symbols(files, warnings);
  if (!context.settings.is_first_edition()) warn_of_bar_lengths(files, grid, warnings);
  doubt_weeks_beside_other_dates(files, context.settings, has_memberships, warnings);
  choose_stocks(only);
  choose_actions();

  for (std::size_t index = 0; index < files.size(); ++index) {
    files[index].open(symbols, declared.renames);
    if (files[index].advance()) waiting.emplace_back(files[index].record().observation.time, index);
  }
  std::ranges::make_heap(waiting, std::greater{});
}

History::History(const config::Config& config, const market::Calendar& calendar,
                 const std::vector<std::string>& only)
    : state_(std::make_unique<State>(config, calendar)) {
  if (config.data.bars.empty() && config.data.daily.empty()) {
    throw InputError("no data is named; give --bars or --daily, or set data.bars or data.daily");
  }
  if (!config.data.bars.empty()) state_->survey(config.data.bars, Role::bars);
  if (!config.data.daily.empty()) state_->survey(config.data.daily, Role::daily);
  state_->start(only);
}

History::History(const std::filesystem::path& path, const config::Config& config,
                 const market::Calendar& calendar)
    : state_(std::make_unique<State>(config, calendar)) {
  state_->survey(path, Role::either);
  state_->start(config.model.universe.symbols);
}

History::History(History&&) noexcept = default;
History& History::operator=(History&&) noexcept = default;
History::~History() = default;

const Record* History::next() {
  State& state = *state_;
  if (state.current) {
    PriceFile& file = state.files[*state.current];
    if (file.advance()) {
      const State::Waiting place{file.record().observation.time, *state.current};
      if (state.waiting.empty() || place < state.waiting.front()) return &file.record();
      state.waiting.push_back(place);
      std::ranges::push_heap(state.waiting, std::greater{});
    }
    state.current.reset();
  }
  if (state.waiting.empty()) return nullptr;
  std::ranges::pop_heap(state.waiting, std::greater{});
  state.current = state.waiting.back().second;
  state.waiting.pop_back();
  return &state.files[*state.current].record();
}

const std::vector<std::string>& History::symbols() const { return state_->symbols; }

std::vector<std::string> History::absent_symbols() const {
  std::vector<std::string> absent;
  std::ranges::set_difference(state_->symbols, state_->found_symbols, std::back_inserter(absent));
  return absent;
}

std::optional<market::StockId> History::stock_called(const std::string& symbol) const {
  return stock_id(state_->symbols, state_->declared.renames.stock_of(symbol));
}

bool History::mentions(const std::string& symbol) const {
  return state_->found_symbols.contains(state_->declared.renames.stock_of(symbol));
}

mend::Coverage History::coverage() const {
  mend::Coverage coverage;
  for (const auto& file : state_->files) {
    auto& holds = file.is_intraday() ? coverage.in_bars : coverage.in_daily;
    holds.resize(state_->symbols.size());
    for (const market::StockId stock : state_->stocks_in(file)) holds[stock] = true;
  }
  return coverage;
}

bool History::intraday() const { return state_->files.front().is_intraday(); }

const market::BarGrid& History::grid() const { return state_->grid; }

int History::days_a_bar() const {
  const auto days_of = [](const PriceFile& file) {
    return file.timing().period ? file.timing().period->days : 1;
  };
  return days_of(*std::ranges::min_element(state_->files, {}, days_of));
}

std::vector<bool> History::volume_is_known() const {
  std::vector<bool> known(state_->symbols.size());
  for (const auto& file : state_->files) {
    for (const market::StockId stock : state_->stocks_in(file))
      known[stock] = known[stock] || file.has_volume();
  }
  return known;
}

const std::vector<market::CorporateAction>& History::actions() const { return state_->actions.list; }
const std::vector<mend::ActionOrigin>& History::action_origins() const { return state_->actions.origins; }

double History::progress() const {
  double done = 0;
  double total = 0;
  for (const auto& file : state_->files) {
    const auto size = static_cast<double>(file.file().size_bytes());
    done += size * file.progress();
    total += size;
  }
  return done / total;
}

std::vector<Input> History::inputs() const {
  std::vector<Input> inputs;
  for (const auto& file : state_->files) inputs.push_back(file.input());
  inputs.insert(inputs.end(), state_->declared.inputs.begin(), state_->declared.inputs.end());
  return inputs;
}

std::vector<std::string> History::warnings() const {
  auto lines = state_->warnings;
  if (auto line = state_->dividends_left_out()) lines.push_back(std::move(*line));
  std::uint64_t unpriced = 0;
  for (const auto& file : state_->files) unpriced += file.rows_without_prices();
  if (unpriced > 0) lines.push_back(fmt::format("rows without prices, passed over: {}", unpriced));
  return lines;
}

}  // namespace indaba::files
