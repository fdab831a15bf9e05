#pragma once

#include <set>

#include "engine/engine.hpp"
#include "market/price_unit.hpp"
#include "services/log.hpp"
#include "store/run_settings.hpp"

namespace indaba::services {

/// What an operator hears of the engine's work. Nothing is written until it is stored.
class DecisionLog {
 public:
  DecisionLog(Log& log, market::PriceUnit unit) : log_(&log), unit_(std::move(unit)) {}

  /// Of the event that the engine has just applied. What is decided while catching up is noted only at the
  /// debug level, but for each day's profit.
  void note(const engine::Engine& engine, const market::Event& event, const engine::Outcome& outcome);
  void note(const store::Command& command);
  /// Writes all that has been noted.
  void flush();

 private:
  struct Entry {
    LogLevel level;
    std::string_view event;
    std::string message;
    std::vector<wire::LogField> fields;
  };

  void note_troubles(const engine::Engine& engine, const market::Event& event,
                     const engine::Outcome& outcome);
  void note_members(const engine::Engine& engine, const engine::Outcome& outcome);
  void note_decision(const engine::Engine& engine, const engine::Decision& decision, std::size_t fills);
  void note_day(const engine::Engine& engine);
  void note_gap(const engine::Gap& gap);

  Log* log_;
  market::PriceUnit unit_;
  std::vector<Entry> entries_;

  // What has been said already.
  std::set<market::StockId> stuck_;
  std::set<std::string> idle_rules_;  // Each line is logged once.
  bool ruined_ = false;
  bool flatten_stalled_ = false;
  bool change_pending_ = false;
};

}  // namespace indaba::services
