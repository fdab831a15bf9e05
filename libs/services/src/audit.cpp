#include "services/audit.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "base/error.hpp"
#include "store/journal.hpp"
#include "store/results.hpp"
#include "store/results_reader.hpp"

namespace indaba::services {
namespace {

using NamedNumbers = std::vector<std::pair<std::string, double>>;

/// `members` are those of its weights, as places in `universe`.
NamedNumbers numbers_of(const engine::Decision& decision, std::span<const std::size_t> members,
                        const std::vector<std::string>& universe) {
  const model::Step& step = decision.step;
  const engine::Statement& account = decision.account;
  std::map<std::size_t, double> weights;
  for (std::size_t i = 0; i < members.size(); ++i) weights[members[i]] = step.weights[i];
  NamedNumbers numbers;
  for (const auto& [member, weight] : weights)
    numbers.emplace_back("the weight of " + universe[member], weight);
  numbers.emplace_back("the weight of cash", step.weights.back());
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
                                 {"its dividends", account.dividends},
                                 {"its deposits", account.deposits}});
  return numbers;
}

std::string describe_fill(const engine::Fill& fill, const std::string& symbol) {
  return fmt::format("{} {} at {} with fees of {} on {}", fill.quantity, symbol, fill.price, fill.fees,
                     market::format_time(fill.time, fill.utc_offset));
}

class Comparison final : public store::Recorder {
 public:
  Comparison(store::ResultsReader& stored, Audit& audit)
      : stored_(&stored), audit_(&audit), member_rows_(stored.member_rows()) {}

  void record_members(const std::vector<std::string>& symbols) override {
    members_.clear();
    for (const auto& symbol : symbols) {
      members_.push_back(std::ranges::find(universe_, symbol) - universe_.begin());
      if (members_.back() == universe_.size()) universe_.push_back(symbol);
    }
  }

  void record_member_row(const store::MemberRow& row) override {
    const std::size_t place = member_rows_seen_++;
    if (place < member_rows_.size() && row == member_rows_[place]) return;
    differs(fmt::format("decision {}: the rerun chose other stocks", audit_->decisions + 1));
  }

  void record_rename(const std::string& from, const std::string& to) override {
    std::ranges::replace(universe_, from, to);
  }

  void record_decision(const engine::Decision& decision) override {
    const auto place = [&] {
      return fmt::format("decision {} ({} {}, event {})", decision.sequence,
                         market::format_time(decision.step.time, decision.step.utc_offset),
                         name_of(decision.step.kind), decision.event);
    };
    const auto* stored = stored_->decision(++audit_->decisions);
    if (stored == nullptr || stored->decision.event != decision.event ||
        stored->decision.step.time != decision.step.time ||
        stored->decision.step.kind != decision.step.kind ||
        !std::ranges::is_permutation(stored->members, members_)) {
      return differs(place() + ": no such decision was stored");
    }
    const auto were = numbers_of(stored->decision, stored->members, universe_);
    const auto are = numbers_of(decision, members_, universe_);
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
    if (stored_->decision(audit_->decisions + 1) != nullptr || stored_->fill(audit_->fills + 1)) {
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
  std::vector<store::MemberRow> member_rows_;
  std::size_t member_rows_seen_ = 0;
  std::vector<std::string> universe_;  // In the order in which they joined, as the store has them.
  std::vector<std::size_t> members_;
};

}  // namespace

Audit audit(const std::filesystem::path& state, const std::vector<std::string>& overrides,
            store::RunFolder* folder) {
  store::ResultsReader stored(state / store::kResultsFile);
  store::Journal journal(state / store::kJournalFile, store::Journal::Use::reading);
  const store::StreamPosition progress = stored.progress();
  if (!progress.controls) throw InputError(state.string() + " holds no decision yet");
  journal.require(progress);
  store::RunSettings run = stored.settings();
  run.first = config::overridden(run.first, overrides);
  for (auto& command : run.commands) {
    if (command.configuration) command.configuration = config::overridden(*command.configuration, overrides);
    if (folder != nullptr) folder->record_command(command);
  }

  Audit result{.events = progress.event};
  Comparison comparison(stored, result);
  std::vector<store::Recorder*> recorders{&comparison};
  if (folder != nullptr) recorders.push_back(folder);
  engine::Engine engine(run.engine_settings(), run.engine_commands());
  while (engine.position() < progress.event) {
    const auto event = journal.at(engine.wanted()).event;
    if (!engine.accepts(event))
      throw InputError(fmt::format("the journal's event {} is out of place", engine.wanted()));
    const auto outcome = engine.apply(event);
    for (auto* recorder : recorders) recorder->record(engine, outcome);
  }
  for (auto* recorder : recorders) recorder->record_state(engine);
  if (folder != nullptr) {
    journal.copy_to(folder->journal_file(), progress.event);
    folder->finish(run.first, journal.note("provenance").value_or(""));
  }
  return result;
}

}  // namespace indaba::services
