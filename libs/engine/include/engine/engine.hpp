#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "engine/account.hpp"
#include "engine/engine_settings.hpp"
#include "engine/standing.hpp"
#include "engine/stream_order.hpp"
#include "model/model.hpp"

namespace indaba::engine {

/// One step of the model, with the account as it then stood.
struct Decision {
  std::uint64_t sequence = 0;
  std::uint64_t event = 0;
  bool catching_up = false;  ///< Made after its moment had passed, as the host says.
  model::Step step;
  Statement account;
};

/// What one event led to. It is valid until the next.
struct Outcome {
  std::span<const Fill> fills;
  std::span<const model::MemberChange> member_changes;  ///< These come before the decisions.
  std::span<const Decision> decisions;
  std::span<const market::Renaming> renamings;  ///< Each with the symbol that the stock had until now.
};

/// The one way to run a strategy: universe, experts, policy, limits, execution and ledger. It is a
/// deterministic function of the events, and of the operator's commands at their places among them.
///
///   while (engine.wanted() <= events.size()) use(engine.apply(events[engine.wanted() - 1]));
///
/// Without a change to the model's settings, that is simply each event in turn. After one, the engine wants
/// the stream again from its start, to teach the new model; those events have no outcome.
class Engine {
 public:
  /// `settings` are those that the run began with, and `commands` are in order. A checkpoint must come from
  /// an engine with the same.
  explicit Engine(Settings settings, std::vector<Command> commands = {}, std::string_view checkpoint = {});

  /// The number of the event to give it next, counting from 1.
  std::uint64_t wanted() const { return (is_relearning() ? successor_->position : position_) + 1; }
  /// Whether the event can be that one.
  bool accepts(const market::Event& event) const;
  /// Throws InputError if the stream cannot be traded with these settings.
  Outcome apply(const market::Event& event, bool catching_up = false);

  /// Takes effect once its place is reached, which may be now.
  void obey(Command command);
  /// Throws InputError, with the reason, if the command could not be obeyed now.
  void check(const Command& command) const;

  std::string checkpoint();

  /// The number of events that it has decided on.
  std::uint64_t position() const { return position_; }
  bool is_relearning() const { return successor_ && successor_->position < position_; }
  /// Whether some of the settings wait for the next open.
  bool has_pending_change() const { return latest_change_ != change_at_open_; }
  /// The latest that it has been given.
  const Settings& settings() const { return settings_of(latest_change_); }

  const std::vector<std::string>& symbols() const { return model_.symbols(); }
  const model::Model& model() const { return model_; }
  /// See model::Model::opinions.
  std::span<const double> opinions(model::Book book) { return model_.opinions(book); }
  const Account& account() const { return account_; }
  /// Counts a command whose place has not been reached again since a restart.
  State account_state() const;

  bool has_intraday_data() const { return intraday_; }
  market::Date date() const { return date_; }
  bool warming_up() const { return warming_up_; }
  int bars_today() const { return bars_today_; }
  const Standing& standing() const { return standing_; }
  /// Where the account began to trade, and so where it can be compared with the model from.
  const Standing& standing_after_warm_up() const { return standing_after_warm_up_; }
  const Standing& standing_at_open() const { return standing_at_open_; }

 private:
  /// A model with new settings. It learns from the whole stream, and takes over at the next open.
  struct Successor {
    model::Model model;
    StreamOrder order;
    std::uint64_t position = 0;
  };

  /// A change is known by its place among the commands, from 1; 0 is the settings that the run began with.
  const Settings& settings_of(std::size_t change) const;
  void open_day(const market::DayOpen& open);
  void apply_pending_change();
  void obey_those_due();
  void take_change();
  void archive(base::Archive& state);

  Settings first_settings_;
  std::vector<Command> commands_;
  std::size_t commands_obeyed_ = 0;
  std::size_t latest_change_ = 0;
  std::size_t change_at_open_ = 0;

  StreamOrder order_;
  model::Model model_;
  std::optional<Successor> successor_;
  Account account_;

  std::uint64_t position_ = 0;
  bool intraday_ = false;
  std::vector<std::string> signal_names_;  // The stream's.
  market::Date date_;
  bool warming_up_ = false;
  int bars_today_ = 0;
  Standing standing_;
  Standing standing_at_open_;
  Standing standing_after_warm_up_;

  // The event in hand.
  std::array<Decision, 2> decisions_;
  std::vector<market::Renaming> former_symbols_;
};

/// Whether the model must learn again from the stream's start to go from the one to the other.
bool needs_relearning(model::Settings from, model::Settings to);

}  // namespace indaba::engine
