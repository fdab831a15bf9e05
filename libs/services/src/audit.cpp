#include "services/audit.hpp"

#include <fmt/core.h>

#include "base/error.hpp"
#include "services/desk.hpp"
#include "store/journal.hpp"
#include "store/results.hpp"
#include "store/results_reader.hpp"

namespace indaba::services {
namespace {

using NamedNumbers = std::vector<std::pair<std::string, double>>;

NamedNumbers numbers_of(const store::Decision& decision, const std::vector<std::string>& universe) {
  const model::Step& step = decision.step;
  const engine::Statement& account = decision.account;
  NamedNumbers numbers;
  for (std::size_t i = 0; i < step.weights.size(); ++i) {
    numbers.emplace_back("the weight of " + (i < universe.size() ? universe[i] : "cash"), step.weights[i]);
  }
  numbers.insert(numbers.end(), {{"gross", step.gross},
                                 {"cost", step.cost.total()},
                                 {"net", step.net},
                                 {"wealth", step.wealth},
                                 {"wealth_net", step.wealth_net},
                                 {"cash_index", step.cash_index},
                                 {"look_ahead", step.look_ahead},
                                 {"the account's cash", account.cash},
                                 {"the account's equity", account.equity},
                                 {"its exposure", account.exposure},
                                 {"its turnover", account.turnover},
                                 {"its spread", account.spread},
                                 {"its commission", account.commission},
                                 {"its impact", account.impact},
                                 {"its tax", account.tax},
                                 {"its borrowing", account.borrowing},
                                 {"its interest", account.interest},
                                 {"its dividends", account.dividends}});
  return numbers;
}

std::string describe_fill(const engine::Fill& fill, const std::string& symbol) {
  return fmt::format("{} {} at {} with fees of {} on {}", fill.quantity, symbol, fill.price, fill.fees,
                     market::format_time(fill.time, fill.utc_offset));
}

class Comparison final : public store::Recorder {
 public:
  Comparison(store::ResultsReader& stored, Audit& audit)
      : stored_(&stored), audit_(&audit), universe_(stored.universe()) {}

  void record_universe(const std::vector<std::string>& symbols) override {
    if (symbols != universe_) differs("decision 1: the rerun chose other stocks");
  }

  void record_decision(const store::Decision& decision) override {
    const auto place = [&] {
      return fmt::format("decision {} ({} {}, event {})", decision.sequence,
                         market::format_time(decision.step.time, decision.step.utc_offset),
                         name_of(decision.step.kind), decision.event);
    };
    const auto stored = stored_->decision(++audit_->decisions);
    if (!stored || stored->event != decision.event || stored->step.time != decision.step.time ||
        stored->step.kind != decision.step.kind ||
        stored->step.weights.size() != decision.step.weights.size()) {
      return differs(place() + ": no such decision was stored");
    }
    const auto were = numbers_of(*stored, universe_);
    const auto are = numbers_of(decision, universe_);
    const auto [was, is] = std::ranges::mismatch(were, are);
    if (was == were.end()) return;
    differs(fmt::format("{}: {} was stored as {}, and reruns as {}", place(), was->first, was->second,
                        is->second));
  }

  void record_fill(const engine::Fill& fill, const std::string& symbol) override {
    const auto stored = stored_->fill(++audit_->fills);
    const std::string was = stored ? describe_fill(stored->fill, stored->symbol) : "nothing";
    const std::string is = describe_fill(fill, symbol);
    if (was != is) differs(fmt::format("fill {} was stored as {}, and reruns as {}", audit_->fills, was, is));
  }

  void record_experts(const std::vector<model::Expert>& /*experts*/,
                      std::span<const double> /*wealth*/) override {
    if (stored_->decision(audit_->decisions + 1) || stored_->fill(audit_->fills + 1)) {
      differs(fmt::format("more was stored than the rerun's {} decisions and {} fills", audit_->decisions,
                          audit_->fills));
    }
  }

 private:
  void differs(const std::string& how) {
    if (audit_->first_difference.empty()) audit_->first_difference = how;
  }

  store::ResultsReader* stored_;
  Audit* audit_;
  std::vector<std::string> universe_;
};

}  // namespace

Audit audit(const std::filesystem::path& state, const std::vector<std::string>& overrides,
            store::RunFolder* folder) {
  store::ResultsReader stored(state / store::kResultsFile);
  store::Journal journal(state / store::kJournalFile, store::Journal::Use::reading);
  const store::Progress progress = stored.progress();
  if (!progress.controls) throw InputError(state.string() + " holds no decision yet");
  journal.require(progress);
  const auto config = config::overridden(stored.configuration(), overrides);

  Audit result{.events = progress.event};
  Comparison comparison(stored, result);
  std::vector<store::Recorder*> recorders{&comparison};
  if (folder != nullptr) recorders.push_back(folder);
  Desk desk(config, stored.commands());
  while (desk.position() < progress.event) {
    const auto event = journal.at(desk.position() + 1).event;
    if (!desk.accepts(event))
      throw InputError(fmt::format("the journal's event {} is out of place", desk.position() + 1));
    const auto outcome = desk.apply(event, false);
    for (auto* recorder : recorders) desk.record(outcome, *recorder);
  }
  for (auto* recorder : recorders)
    recorder->record_experts(desk.learner().experts(), desk.learner().expert_wealth());
  if (folder != nullptr) {
    for (const auto& command : stored.commands()) folder->record_command(command);
    journal.copy_to(folder->journal_file(), progress.event);
    folder->finish(config, journal.note("provenance").value_or(""));
  }
  return result;
}

}  // namespace indaba::services
