#include "controls_keeper.hpp"

#include <algorithm>
#include <map>

namespace indaba::services {

void ControlsKeeper::follow_symbols(const engine::Engine& engine, const engine::Outcome& outcome) {
  if (!outcome.member_changes.empty()) column_of_.clear();
  if (!*latest_ || outcome.renamings.empty()) return;
  auto symbols = (*latest_)->symbols;
  for (const auto& [stock, former] : outcome.renamings)
    std::ranges::replace(symbols, former, engine.symbols()[stock]);
  lay_out(engine, std::move(symbols));
  (*latest_)->targets.clear();  // So that the new names are published at once.
}

void ControlsKeeper::take(const engine::Engine& engine, const engine::Decision& decision,
                          const std::string& journal_id, market::Timestamp applies_from) {
  if (!*latest_) *latest_ = {.journal_id = journal_id, .intraday = {0}, .daily = {0}};
  wire::Controls& controls = **latest_;
  if (column_of_.size() != engine.symbols().size()) lay_out(engine, controls.symbols);

  const model::Step& step = decision.step;
  controls.sequence = decision.sequence;
  controls.revision = 0;
  controls.event_sequence = decision.event;
  controls.step = step.kind;
  controls.decided_on = step.time;
  controls.applies_from = applies_from;
  controls.utc_offset = step.utc_offset;
  controls.catching_up = decision.catching_up;
  const engine::Account& account = engine.account();
  controls.halted = account.state() != engine::State::trading;
  controls.account_state = name_of(account.state());

  // The daily book can change between its decisions, when a change of settings takes a member out.
  const auto set_book = [&](std::vector<double>& book, std::span<const double> weights) {
    std::ranges::fill(book, 0.0);
    const auto& members = engine.model().members();
    for (std::size_t place = 0; place < members.size(); ++place)
      book[*column_of_[members[place]]] = weights[place];
    book.back() = weights.back();
  };
  set_book(controls.intraday, engine.model().weights(model::Book::intraday));
  const bool flatten = step.kind == model::StepKind::flatten;
  if (!flatten) set_book(controls.daily, engine.model().weights(model::Book::daily));
  set_targets(flatten ? account.closing_targets() : account.targets(), controls.targets);
}

bool ControlsKeeper::revise(const engine::Engine& engine, bool engine_is_behind) {
  if (!*latest_) return false;
  wire::Controls& controls = **latest_;
  const engine::State state = engine.account_state();
  if (!engine_is_behind && state == engine.account().state()) {
    if (column_of_.size() != engine.symbols().size()) lay_out(engine, controls.symbols);
    set_targets(engine.account().targets(), revised_);
  } else {
    // Since a restart the engine has yet to come back to what is stored, and a flatten must not wait for
    // that.
    revised_ = controls.targets;
    if (state == engine::State::flattening) revised_.assign(controls.daily.size(), 0);
  }
  if (revised_ == controls.targets && controls.account_state == name_of(state)) return false;
  controls.targets = revised_;
  controls.account_state = name_of(state);
  controls.halted = state != engine::State::trading;
  ++controls.revision;
  return true;
}

/// Gives every stock that has been a member a column, in name order, and moves the weights to theirs.
void ControlsKeeper::lay_out(const engine::Engine& engine, std::vector<std::string> symbols_before) {
  wire::Controls& controls = **latest_;
  std::map<std::string, std::optional<std::size_t>> columns_before;
  for (std::size_t column = 0; column < symbols_before.size(); ++column)
    columns_before[symbols_before[column]] = column;
  for (const auto& symbol : engine.model().member_symbols()) columns_before.try_emplace(symbol);

  for (auto* weights : {&controls.intraday, &controls.daily, &controls.targets}) {
    if (weights->empty()) continue;
    std::vector<double> moved;
    moved.reserve(columns_before.size() + 1);
    for (const auto& [symbol, column] : columns_before) moved.push_back(column ? (*weights)[*column] : 0);
    moved.push_back(weights->back());
    *weights = std::move(moved);
  }
  controls.symbols.clear();
  for (const auto& [symbol, column] : columns_before) controls.symbols.push_back(symbol);
  column_of_.clear();
  for (const auto& symbol : engine.symbols()) {
    const auto found = std::ranges::lower_bound(controls.symbols, symbol);
    const bool has_column = found != controls.symbols.end() && *found == symbol;
    column_of_.push_back(has_column ? std::optional<std::size_t>{found - controls.symbols.begin()}
                                    : std::nullopt);
  }
}

void ControlsKeeper::set_targets(std::span<const double> by_stock, std::vector<double>& targets) const {
  targets.assign((*latest_)->daily.size(), 0);
  for (std::size_t stock = 0; stock < by_stock.size(); ++stock) {
    if (!column_of_[stock]) continue;
    targets[*column_of_[stock]] = by_stock[stock];
    targets.back() -= by_stock[stock];
  }
}

}  // namespace indaba::services
