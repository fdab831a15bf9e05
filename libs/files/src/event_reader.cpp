#include "files/event_reader.hpp"

#include <fmt/format.h>

#include "base/error.hpp"
#include "files/actions_file.hpp"
#include "files/mending.hpp"
#include "files/provenance.hpp"
#include "files/signals_file.hpp"
#include "settings_fit.hpp"

namespace indaba::files {
namespace {

constexpr std::size_t kListedOfEachKind = 10'000;

mend::MendingRules rules_for(const History& history, const config::DataSettings& settings) {
  mend::MendingRules rules = mending_rules(settings);
  rules.strict = settings.strict;
  rules.kept_of_each_kind = kListedOfEachKind;
  rules.files = history.coverage();
  rules.days_a_bar = history.days_a_bar();
  return rules;
}

}  // namespace

// The names come first, so that a mistake in a formula is found before any price is read.
EventReader::EventReader(const config::Config& config, const market::Calendar& calendar)
    : EventReader(read_signal_names(config), config, calendar) {}

EventReader::EventReader(std::vector<std::string> signal_names, const config::Config& config,
                         const market::Calendar& calendar)
    : EventReader(History{config, calendar, config.model.universe.symbols}, config, calendar) {
  signal_names_ = std::move(signal_names);
  Signals read = read_signals(config.data, calendar, signal_names_,
                              [this](const std::string& symbol) { return history_.stock_called(symbol); });
  signal_inputs_ = std::move(read.inputs);
  signals_ = market::SignalBoard(signal_names_.size());
  signals_.add(std::move(read.reports));
  warnings_.insert(warnings_.end(), read.warnings.begin(), read.warnings.end());
  std::erase_if(read.other_symbols, [this](const std::string& symbol) { return history_.mentions(symbol); });
  if (read.other_symbols.empty()) return;
  warnings_.push_back(fmt::format("data.signals: symbols that have no prices: {} (first {})",
                                  read.other_symbols.size(), read.other_symbols.front()));
}

EventReader::EventReader(History history, const config::Config& config, const market::Calendar& calendar,
                         Purpose purpose)
    : calendar_(&calendar),
      purpose_(purpose),
      history_(std::move(history)),
      renames_(read_renames(config.data, history_.symbols())),
      cash_(read_cash_source(config)),
      builder_(calendar, history_.grid(), history_.symbols(), cash_.rate, rules_for(history_, config.data)),
      bar_length_(config.market.grid.bar_length),
      warnings_(misfits_of(config, history_)) {
  if (const auto absent = history_.absent_symbols(); !absent.empty()) {
    if (purpose == Purpose::backtest)
      throw InputError(fmt::format("universe.symbols: the data has no rows for {}", fmt::join(absent, ", ")));
    warnings_.push_back(fmt::format("the files have no history for {}", fmt::join(absent, ", ")));
  }
  if (history_.symbols().empty()) {
    throw InputError(config.data.from || config.data.to
                         ? "the data has no prices between data.from and data.to"
                         : "the data has no row with a price");
  }
  for (std::size_t index = 0; index < history_.actions().size(); ++index) {
    builder_.announce(history_.actions()[index], history_.action_origins()[index]);
  }
}

bool EventReader::read(std::vector<market::Event>& out) {
  if (stage_ == Stage::ended) return false;
  if (stage_ == Stage::before_start) {
    out.emplace_back(
        market::StreamStart{history_.symbols(), history_.intraday(), bar_length_, signal_names_});
    stage_ = Stage::streaming;
    return true;
  }
  const std::size_t before = out.size();
  while (out.size() == before) {
    if (const Record* record = history_.next()) {
      builder_.add(record->observation, out, record->origin);
    } else {
      finish(out);
    }
  }
  for (auto& event : std::span{out}.subspan(before)) {
    if (auto* open = std::get_if<market::DayOpen>(&event)) add_renamings(*open);
    signals_.stamp(event);
  }
  return true;
}

void EventReader::add_renamings(market::DayOpen& open) {
  open.renamings = renames_.renamings_on(open.session.date, history_.symbols(), renamed_);
  for (const auto& [stock, name] : open.renamings) renamed_[history_.symbols()[stock]] = name;
}

void EventReader::finish(std::vector<market::Event>& out) {
  builder_.close_day(out);
  const bool has_days = builder_.emitted_until() != market::Timestamp::min();
  if (!has_days && purpose_ == Purpose::backtest) {
    const auto& dropped = findings().kept();
    throw InputError(
        dropped.empty() ? "no row of the data is usable"
                        : fmt::format("no row of the data is usable; is market.calendar right? The first: {}",
                                      dropped.front().message()));
  }
  builder_.warn_of_stopped_stocks();
  if (const auto stale =
          has_days ? cash_.stale_by(calendar_->zone().date_at(builder_.emitted_until())) : std::nullopt)
    warnings_.push_back(*stale);
  out.emplace_back(market::StreamEnd{});
  stage_ = Stage::ended;
}

std::vector<Input> EventReader::inputs() const {
  auto all = history_.inputs();
  all.insert(all.end(), signal_inputs_.begin(), signal_inputs_.end());
  if (cash_.input) all.push_back(*cash_.input);
  return all;
}

std::vector<std::string> EventReader::warnings() const {
  auto lines = history_.warnings();
  lines.insert(lines.end(), warnings_.begin(), warnings_.end());
  return lines;
}

std::string EventReader::provenance_json() const {
  return files::provenance_json(inputs(), findings(), warnings());
}

std::vector<std::string> EventReader::summary() const {
  return files::summary(inputs(), findings(), warnings());
}

}  // namespace indaba::files
