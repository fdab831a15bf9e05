#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "experts/expert_pool.hpp"
#include "experts/rule_watch.hpp"
#include "strategy.hpp"
#include "universe/daily_history.hpp"
#include "universe/signal_history.hpp"
#include "universe/universe.hpp"

namespace indaba::model {

/// Follows the days of the stream, and takes the universe, the experts and each strategy through the steps
/// that an event calls for, in the order of docs/model.md.
class StepSequence {
 public:
  StepSequence(Settings settings, std::span<const PolicySettings> policies, const Kernels& kernels);

  void apply(const market::Event& event);
  void choose_from(const UniverseSettings& universe);
  void carry_on_from(const StepSequence& predecessor);

  const Universe& universe() const { return universe_; }
  const std::vector<market::StockId>& members() const { return roster_.stocks; }
  std::span<const MemberChange> member_changes() const { return member_changes_; }
  /// Null until stocks are chosen.
  ExpertPool* pool() { return pool_.get(); }
  Strategy& strategy(std::size_t index) { return strategies_[index]; }
  std::vector<std::string> notes() const;
  std::vector<std::string> idle_rules() const { return rule_watch_.idle_rules(); }

  void archive(base::Archive& state);

 private:
  enum class Phase : std::uint8_t { ranking, awaiting_prices, sitting_out_the_day, trading };

  void on(const market::StreamStart& start);
  void on(const market::DayOpen& open);
  void on(const market::Slice& slice);
  void on(const market::DayClose& close);
  void on(const market::StreamEnd& end) const;

  void prepare_once_chosen();
  void start_afresh(Roster roster, WealthTable wealth = {});
  bool may_trade(std::span<const market::StockBar> stock_bars);

  void settle(StepKind kind, market::Timestamp time, std::span<const market::StockBar> stock_bars,
              double cash_return);
  void decide(Book book);
  void update_experts(Book book, Purpose purpose, std::span<const double> signals);
  void daily_step(const market::DayClose& close);
  std::span<const market::StockBar> with_delisting_prices(std::span<const market::StockBar> stock_bars);

  void change_members(Roster roster);
  void replay(std::size_t days, Purpose last_purpose);
  void report(const MemberMove& move, std::optional<MemberChange::Reason> reason = {});

  Settings settings_;
  const Kernels* kernels_;
  Universe universe_;
  DailyHistory history_;
  formula::RuleSet own_rules_;
  RuleWatch rule_watch_{settings_.own_rules, own_rules_};
  SignalHistory signals_;
  Roster roster_;
  std::unique_ptr<ExpertPool> pool_;
  std::vector<Strategy> strategies_;

  Phase phase_ = Phase::ranking;
  bool intraday_ = false;
  market::Date date_;
  std::chrono::seconds utc_offset_{};
  double riskfree_level_ = 1;
  double first_level_ = 0;
  double closing_level_ = 1;
  std::vector<std::optional<double>> delisting_prices_;  // By stock, for those delisted today.
  std::string awaited_;                                  // A stock that trading has waited for.
  int longest_run_ = 0;

  // The event in hand.
  bool lists_changed_ = false;
  std::optional<std::vector<market::StockId>> predecessors_members_;
  std::vector<MemberChange> member_changes_;
  std::vector<market::StockBar> closing_bars_;
};

}  // namespace indaba::model
