#pragma once

#include <array>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "engine/account.hpp"
#include "store/result_store.hpp"

namespace indaba::services {

/// The model and the paper account together: a deterministic function of the events and of the operator's
/// commands at their places among them.
class Desk {
 public:
  /// What one event led to. It is valid until the next.
  struct Outcome {
    std::span<const engine::Fill> fills;
    std::span<const store::Decision> decisions;
  };

  /// The model and the account at some moment.
  struct Standing {
    std::uint64_t decisions = 0;
    double wealth = 1;
    double wealth_net = 1;
    engine::Statement account;
  };

  /// $INDABA_INSTRUCTION_SET, if set, overrides the choice of kernels.
  Desk(const config::Config& config, std::vector<store::Command> commands, std::string_view checkpoint = {});

  /// Whether the event can follow those so far.
  bool accepts(const market::Event& event) const;
  Outcome apply(const market::Event& event, bool catching_up);
  void record(const Outcome& outcome, store::Recorder& recorder) const;

  /// Takes effect once its place is reached, which may be now.
  void obey(const store::Command& command);

  std::string checkpoint();

  /// The number of events applied.
  std::uint64_t position() const { return position_; }
  const std::vector<std::string>& symbols() const { return symbols_; }
  const model::Model& learner() const { return learner_; }
  const engine::Account& account() const { return account_; }
  /// Counts a command whose place has not been reached again since a restart.
  engine::State account_state() const;
  const market::Session& session() const { return session_; }
  bool warming_up() const { return warming_up_; }
  int bars_today() const { return bars_today_; }
  const Standing& standing() const { return standing_; }
  /// Where the account began to trade, and so where it can be compared with the model from.
  const Standing& standing_after_warm_up() const { return standing_after_warm_up_; }
  const Standing& standing_at_open() const { return standing_at_open_; }

 private:
  enum class Expecting : std::uint8_t { start, open_or_end, slice_or_close, nothing };

  void follow(const market::Event& event);
  void obey_those_due();
  void archive(base::Archive& state);

  model::Model learner_;
  engine::Account account_;
  std::vector<store::Command> commands_;
  std::size_t commands_obeyed_ = 0;

  std::uint64_t position_ = 0;
  Expecting expecting_ = Expecting::start;
  std::vector<std::string> symbols_;
  std::vector<market::Quality> qualities_;  // Of each stock's latest quote.
  market::Session session_;
  bool warming_up_ = false;
  int bars_today_ = 0;
  Standing standing_;
  Standing standing_at_open_;
  Standing standing_after_warm_up_;
  std::array<store::Decision, 2> decisions_;
};

}  // namespace indaba::services
