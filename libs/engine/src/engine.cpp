#include "engine/engine.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "base/assert.hpp"
#include "base/error.hpp"
#include "formula/evaluator.hpp"
#include "formula/rule_set.hpp"
#include "model/memory.hpp"
#include "wiring.hpp"

namespace indaba::engine {
namespace {

model::Model model_for(const Settings& settings) {
  return model::Model(settings.model_with_costs(), settings.instruction_set);
}

/// A stored change must not be one that the next model would refuse.
void require_workable_rules(const model::Settings& settings, const std::vector<std::string>& signals,
                            std::size_t stocks) {
  const auto& experts = settings.experts;
  const auto& universe = settings.universe;
  const formula::RuleSet rules(settings.own_rules, experts.short_lookbacks, experts.long_lookbacks, signals);
  const bool is_ranked = universe.ranking_days(stocks, false) > 0;
  formula::Evaluator::require_room(
      rules.graph, is_ranked ? std::min<std::size_t>(stocks, universe.size) : stocks, universe.history_days);
}

/// A journal replayed under other settings may have less equity than the run that took the transfer.
void require_equity_for(const Command& transfer, double equity) {
  if (equity > 0 && equity + transfer.amount > 0) return;
  throw InputError(fmt::format(
      "the run had a transfer of {:.2f} after event {}, but with these settings the equity then is {:.2f}",
      transfer.amount, transfer.after_event, equity));
}

void sort_lists_whose_order_means_nothing(model::Settings& settings) {
  std::ranges::sort(settings.experts.short_lookbacks);
  std::ranges::sort(settings.experts.long_lookbacks);
  for (auto& cluster : settings.clusters) std::ranges::sort(cluster.symbols);
}

}  // namespace

void require_memory(const Settings& settings, std::size_t stocks, bool intraday) {
  // A checkpoint is a second copy.
  const double needed = 2 * model::memory_needed(settings.model, stocks, intraday);
  if (!settings.memory_limit || needed <= *settings.memory_limit) return;
  throw InputError(fmt::format(
      "these settings need about {:.1f} GB of memory, and {:.1f} GB is all there is; lower universe.size or "
      "universe.history_days, shorten experts.short or experts.long, or leave anticor out of experts.rules",
      needed / 1e9, *settings.memory_limit / 1e9));
}

bool needs_relearning(model::Settings from, model::Settings to) {
  sort_lists_whose_order_means_nothing(from);
  sort_lists_whose_order_means_nothing(to);
  from.policy.cost_bp = to.policy.cost_bp;
  from.policy.risk_aversion = to.policy.risk_aversion;
  from.universe.dropped = to.universe.dropped;
  from.universe.awaits_listings = to.universe.awaits_listings;
  // Whether there is a list at all decides whether there is a ranking.
  if (from.universe.symbols.empty() == to.universe.symbols.empty())
    from.universe.symbols = to.universe.symbols;
  return from != to;
}

Engine::Engine(Settings settings, std::vector<Command> commands, std::string_view checkpoint)
    : first_settings_(std::move(settings)),
      commands_(std::move(commands)),
      model_(model_for(first_settings_)),
      account_(first_settings_.account),
      standing_(first_settings_.account.capital),
      standing_at_open_(standing_),
      standing_after_warm_up_(standing_) {
  if (!checkpoint.empty()) {
    auto state = base::Archive::reading(checkpoint);
    archive(state);
    if (!state.exhausted()) throw std::runtime_error("the checkpoint does not fit this model");
  }
  obey_those_due();
}

bool Engine::accepts(const market::Event& event) const {
  return (is_relearning() ? successor_->order : order_).accepts(event);
}

Outcome Engine::apply(const market::Event& event, bool catching_up) {
  const auto* open = std::get_if<market::DayOpen>(&event);
  if (open != nullptr && !is_relearning()) open_day(*open);
  if (successor_) {
    const bool only_relearning = is_relearning();
    successor_->order.follow(event);
    successor_->model.apply(event);
    ++successor_->position;
    if (only_relearning) return {};
  }
  if (const auto* start = std::get_if<market::StreamStart>(&event)) {
    intraday_ = start->intraday;
    signal_names_ = start->signals;
    require_workable_rules(settings().model, signal_names_, start->symbols.size());
    require_memory(settings(), start->symbols.size(), intraday_);
  }

  ++position_;
  order_.follow(event);
  const auto fills = account_.apply(event);
  const auto steps = model_.apply(event);
  pass_decisions(model_, 0, account_);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    INDABA_ASSERT(std::isfinite(steps[i].net) && steps[i].weights.size() == model_.members().size() + 1);
    standing_.add(steps[i], account_.statement());
    decisions_[i] = {standing_.decisions, position_, catching_up, steps[i], account_.statement()};
    if (warming_up_) standing_after_warm_up_ = standing_;
    bars_today_ += steps[i].kind == model::StepKind::bar ? 1 : 0;
  }
  obey_those_due();
  return {fills,
          model_.member_changes(),
          {decisions_.data(), steps.size()},
          open != nullptr ? former_symbols_ : std::span<const market::Renaming>{}};
}

void Engine::obey(Command command) {
  INDABA_ASSERT(commands_.empty() || commands_.back().after_event <= command.after_event);
  commands_.push_back(std::move(command));
  obey_those_due();
}

void Engine::check(const Command& command) const {
  if (command.kind == Command::Kind::transfer) {
    const double equity = account_.statement().equity;
    if (standing_.ruined_on || equity <= 0)
      throw InputError("the account is ruined; start a new state folder");
    if (!std::isfinite(command.amount) || command.amount == 0) throw InputError("the amount must be above 0");
    if (equity + command.amount <= 0)
      throw InputError(fmt::format("a withdrawal must leave some of the equity, which is {:.2f}", equity));
  } else if (command.kind == Command::Kind::change) {
    require_workable_rules(command.settings->model, signal_names_, symbols().size());
    require_memory(*command.settings, symbols().size(), intraday_);
  }
}

State Engine::account_state() const {
  for (std::size_t index = commands_.size(); index > commands_obeyed_; --index) {
    const Command::Kind kind = commands_[index - 1].kind;
    if (kind == Command::Kind::halt) return State::halted;
    if (kind == Command::Kind::halt_and_flatten) return State::flattening;
    if (kind == Command::Kind::resume) return State::trading;
  }
  return account_.state();
}

std::string Engine::checkpoint() {
  std::string bytes;
  auto state = base::Archive::writing(bytes);
  archive(state);
  return bytes;
}

const Settings& Engine::settings_of(std::size_t change) const {
  return change == 0 ? first_settings_ : *commands_.at(change - 1).settings;
}

void Engine::open_day(const market::DayOpen& open) {
  date_ = open.session.date;
  warming_up_ = open.warm_up;
  bars_today_ = 0;
  standing_at_open_ = standing_;
  former_symbols_.clear();
  for (const auto& renaming : open.renamings) {
    if (renaming.stock < symbols().size())
      former_symbols_.push_back({renaming.stock, symbols()[renaming.stock]});
  }
  if (has_pending_change()) apply_pending_change();
}

void Engine::apply_pending_change() {
  if (successor_) {
    successor_->model.carry_on_from(model_);
    model_ = std::move(successor_->model);
    successor_.reset();
  } else {
    model_.choose_from(settings().model.universe);
  }
  change_at_open_ = latest_change_;
}

void Engine::obey_those_due() {
  while (commands_obeyed_ < commands_.size() && commands_[commands_obeyed_].after_event <= position_) {
    const Command& command = commands_[commands_obeyed_++];
    switch (command.kind) {
      case Command::Kind::halt:
      case Command::Kind::halt_and_flatten:
        account_.halt(command.kind == Command::Kind::halt_and_flatten);
        break;
      case Command::Kind::resume:
        account_.resume();
        break;
      case Command::Kind::transfer:
        require_equity_for(command, account_.statement().equity);
        account_.transfer(command.amount);
        break;
      case Command::Kind::change:
        latest_change_ = commands_obeyed_;
        account_.change(settings().account);
        take_change();
        break;
    }
  }
}

/// The model's share of the latest change: what can be is done at once, and the rest prepared for the open.
void Engine::take_change() {
  model_.retune(settings().model_with_costs().policy);
  successor_.reset();
  const model::Settings& running = settings_of(change_at_open_).model;
  const model::Settings& wanted = settings().model;
  if (needs_relearning(running, wanted)) {
    successor_.emplace(model_for(settings()));
  } else if (running.universe.symbols == wanted.universe.symbols &&
             running.universe.dropped == wanted.universe.dropped) {
    change_at_open_ = latest_change_;
  }
}

// A successor is not saved, since the stream can always teach it again.
void Engine::archive(base::Archive& state) {
  state(commands_obeyed_, latest_change_, change_at_open_);
  if (state.is_reading()) {
    model_ = model_for(settings_of(change_at_open_));
    account_ = Account(settings().account);
  }
  state(order_, model_, account_, position_, intraday_, signal_names_, date_, warming_up_, bars_today_,
        standing_, standing_at_open_, standing_after_warm_up_);
  if (state.is_reading()) take_change();
}

}  // namespace indaba::engine
