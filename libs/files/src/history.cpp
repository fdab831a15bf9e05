#include "files/history.hpp"

#include <algorithm>
#include <array>
#include <deque>
#include <set>

#include <fmt/core.h>

#include "base/error.hpp"
#include "files/actions_file.hpp"
#include "files/limits.hpp"
#include "mend/symbol.hpp"
#include "prices/folder.hpp"
#include "prices/price_file.hpp"
#include "prices/symbol_names.hpp"

namespace indaba::files {

struct History::State {
  State(const config::Config& config, const market::Calendar& calendar)
      : context{&calendar, config.data, config.market.grid.bar_length},
        not_prices{config.data.actions, config.riskfree.file} {
    if (!config.data.timezone.empty()) context.given_zone = config::load_time_zone(config.data.timezone);
  }

  void survey(const std::filesystem::path& path, Role role);
  void start(const std::vector<std::string>& only);

  /// A file and the time of its next record. Ties go to the file that was named first.
  using Waiting = std::pair<market::Timestamp, std::size_t>;

  Context context;
  std::array<std::filesystem::path, 2> not_prices;
  std::deque<PriceFile> files;
  std::set<std::string> found_symbols;
  std::vector<std::string> symbols;
  Actions actions;
  Notes warnings;

  std::vector<Waiting> waiting;  // A heap with the earliest on top.
  std::optional<std::size_t> current;
};

void History::State::survey(const std::filesystem::path& path, Role role) {
  const auto paths = data_files_at(path, not_prices, warnings);
  const std::size_t files_before = files.size();
  for (const auto& file_path : paths) {
    const PriceFile& file = files.emplace_back(file_path, role, context, warnings);
    if (!file.has_rows()) {
      warnings.push_back(fmt::format("{}: has no rows of data", file.file().name()));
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
  if (files.size() == files_before) throw InputError(fmt::format("{}: has no rows of data", path.native()));
}

void History::State::start(const std::vector<std::string>& only) {
  std::set<std::string> wanted;
  for (const auto& spelling : only) wanted.insert(mend::plain_symbol(spelling));
  const auto& chosen = only.empty() ? found_symbols : wanted;
  symbols.assign(chosen.begin(), chosen.end());

  actions = read_actions(context.settings, symbols);
  warnings.insert(warnings.end(), actions.warnings.begin(), actions.warnings.end());
  // A split under a misspelt symbol would be a false profit.
  std::vector<std::string> unknown;
  std::ranges::set_difference(actions.other_symbols, found_symbols, std::back_inserter(unknown));
  if (!unknown.empty()) {
    warnings.push_back(
        fmt::format("stocks in data.actions that have no prices: {} (first {})", unknown.size(), unknown[0]));
  }

  for (std::size_t index = 0; index < files.size(); ++index) {
    files[index].open(symbols);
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

bool History::mentions(const std::string& symbol) const { return state_->found_symbols.contains(symbol); }

mend::Coverage History::coverage() const {
  mend::Coverage coverage;
  for (const auto& file : state_->files) {
    auto& holds = file.is_intraday() ? coverage.in_bars : coverage.in_daily;
    holds.resize(state_->symbols.size());
    for (const auto& symbol : file.symbols()) {
      if (const auto stock = stock_id(state_->symbols, symbol)) holds[*stock] = true;
    }
  }
  return coverage;
}

bool History::intraday() const { return state_->files.front().is_intraday(); }

std::vector<bool> History::volume_is_known() const {
  const auto& symbols = state_->symbols;
  std::vector<bool> known(symbols.size());
  for (const auto& file : state_->files) {
    for (const auto& symbol : file.symbols()) {
      if (const auto stock = stock_id(symbols, symbol); stock && file.has_volume()) known[*stock] = true;
    }
  }
  return known;
}

const std::vector<market::CorporateAction>& History::actions() const { return state_->actions.list; }
const std::vector<std::string>& History::action_places() const { return state_->actions.places; }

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
  inputs.insert(inputs.end(), state_->actions.inputs.begin(), state_->actions.inputs.end());
  return inputs;
}

std::vector<std::string> History::warnings() const {
  auto lines = state_->warnings;
  std::uint64_t unpriced = 0;
  for (const auto& file : state_->files) unpriced += file.rows_without_prices();
  if (unpriced > 0) lines.push_back(fmt::format("rows without prices, passed over: {}", unpriced));
  return lines;
}

}  // namespace indaba::files
