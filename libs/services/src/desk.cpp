#include "services/desk.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/format.h>

#include "base/error.hpp"

namespace indaba::services {
namespace {

model::InstructionSet chosen_instruction_set() {
  const auto available = model::available_instruction_sets();
  const char* wanted = std::getenv("INDABA_INSTRUCTION_SET");
  if (wanted == nullptr) return available.front();
  std::vector<std::string_view> names;
  for (const auto set : available) {
    if (name_of(set) == wanted) return set;
    names.push_back(name_of(set));
  }
  throw InputError(
      fmt::format("INDABA_INSTRUCTION_SET is {}, but this processor has {}", wanted, fmt::join(names, ", ")));
}

const std::vector<market::Quote>* quotes_in(const market::Event& event) {
  if (const auto* slice = std::get_if<market::Slice>(&event)) return &slice->quotes;
  if (const auto* close = std::get_if<market::DayClose>(&event)) return &close->quotes;
  return nullptr;
}

}  // namespace

Desk::Desk(const config::Config& config, std::vector<store::Command> commands, std::string_view checkpoint)
    : learner_(config.model, chosen_instruction_set()),
      account_(config::account_settings(config)),
      commands_(std::move(commands)),
      standing_{.account = {.cash = config.account.capital, .equity = config.account.capital}},
      standing_at_open_(standing_) {
  if (!checkpoint.empty()) {
    auto state = base::Archive::reading(checkpoint);
    archive(state);
    if (!state.exhausted()) throw std::runtime_error("the checkpoint does not fit this model");
  }
  obey_those_due();
}

bool Desk::accepts(const market::Event& event) const {
  if (const auto* quotes = quotes_in(event)) {
    const auto keeps_its_price = [](const market::Quote& quote, market::Quality before) {
      return quote.priced() || before == market::Quality::unpriced;
    };
    return expecting_ == Expecting::slice_or_close &&
           std::ranges::equal(*quotes, qualities_, keeps_its_price);
  }
  if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    const auto known = [this](const market::Adjustment& adjustment) {
      return adjustment.stock < symbols_.size();
    };
    return expecting_ == Expecting::open_or_end && std::ranges::all_of(open->adjustments, known);
  }
  return expecting_ ==
         (std::holds_alternative<market::StreamStart>(event) ? Expecting::start : Expecting::open_or_end);
}

Desk::Outcome Desk::apply(const market::Event& event, bool catching_up) {
  ++position_;
  follow(event);
  const auto fills = account_.apply(event);
  const auto steps = learner_.apply(event);
  if (!steps.empty()) {
    account_.aim(learner_.universe_ids(), learner_.intraday_book(), learner_.daily_book());
    bars_today_ += steps.front().kind == model::StepKind::bar ? 1 : 0;
  }
  for (std::size_t i = 0; i < steps.size(); ++i) {
    standing_ = {standing_.decisions + 1, steps[i].wealth, steps[i].wealth_net, account_.statement()};
    decisions_[i] = {standing_.decisions, position_, catching_up, steps[i], account_.statement()};
    if (warming_up_) standing_after_warm_up_ = standing_;
  }
  obey_those_due();
  return {fills, {decisions_.data(), steps.size()}};
}

void Desk::record(const Outcome& outcome, store::Recorder& recorder) const {
  for (const auto& fill : outcome.fills) recorder.record_fill(fill, symbols_[fill.stock]);
  for (const auto& decision : outcome.decisions) {
    if (decision.sequence == 1) recorder.record_universe(learner_.universe());
    if (decision.sequence == 1 && !learner_.awaited().empty()) {
      recorder.record_note(
          fmt::format("trading waited until {} for {}'s first price; universe.symbols can leave it out",
                      market::format_date(session_.date), learner_.awaited()));
    }
    recorder.record_decision(decision);
  }
}

void Desk::obey(const store::Command& command) {
  commands_.push_back(command);
  obey_those_due();
}

engine::State Desk::account_state() const {
  if (commands_obeyed_ == commands_.size()) return account_.state();
  const auto latest = commands_.back().command;
  if (latest == wire::AdminCommand::resume) return engine::State::trading;
  return latest == wire::AdminCommand::halt ? engine::State::halted : engine::State::flattening;
}

std::string Desk::checkpoint() {
  std::string bytes;
  auto state = base::Archive::writing(bytes);
  archive(state);
  return bytes;
}

void Desk::follow(const market::Event& event) {
  if (const auto* quotes = quotes_in(event)) {
    std::ranges::transform(*quotes, qualities_.begin(), &market::Quote::quality);
    if (std::holds_alternative<market::DayClose>(event)) expecting_ = Expecting::open_or_end;
  } else if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    session_ = open->session;
    warming_up_ = open->warm_up;
    bars_today_ = 0;
    standing_at_open_ = standing_;
    expecting_ = Expecting::slice_or_close;
  } else if (const auto* start = std::get_if<market::StreamStart>(&event)) {
    symbols_ = start->symbols;
    qualities_.resize(symbols_.size());
    expecting_ = Expecting::open_or_end;
  } else {
    expecting_ = Expecting::nothing;
  }
}

void Desk::obey_those_due() {
  for (; commands_obeyed_ < commands_.size() && commands_[commands_obeyed_].after_event <= position_;
       ++commands_obeyed_) {
    const auto command = commands_[commands_obeyed_].command;
    command == wire::AdminCommand::resume ? account_.resume()
                                          : account_.halt(command == wire::AdminCommand::halt_and_flatten);
  }
}

void Desk::archive(base::Archive& state) {
  state(learner_, account_, commands_obeyed_, position_, expecting_, symbols_, qualities_, session_,
        warming_up_, bars_today_, standing_, standing_at_open_, standing_after_warm_up_);
}

}  // namespace indaba::services
