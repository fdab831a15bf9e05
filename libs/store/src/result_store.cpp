#include "store/result_store.hpp"

namespace indaba::store {

void Recorder::record(const engine::Engine& engine, const engine::Outcome& outcome) {
  const auto& symbols = engine.symbols();
  for (const auto& [stock, former_symbol] : outcome.renamings) record_rename(former_symbol, symbols[stock]);
  for (const auto& fill : outcome.fills) record_fill(fill, symbols[fill.stock]);
  for (const auto& change : outcome.member_changes) {
    record_member_row({market::format_date(change.date), symbols[change.stock], change.joins ? "in" : "out",
                       std::string{reason_for(change)}});
    knows_members_ = false;
  }
  for (const auto& decision : outcome.decisions) {
    if (!knows_members_) record_members(engine.model().member_symbols());
    knows_members_ = true;
    if (decision.sequence == 1) {
      for (const auto& note : engine.model().notes()) record_note(note);
    }
    record_decision(decision);
  }
}

void Recorder::record_state(const engine::Engine& engine) {
  record_experts(engine.model().experts(), engine.model().expert_wealth());
}

}  // namespace indaba::store
