#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "members.hpp"
#include "model/member_change.hpp"
#include "model/settings.hpp"
#include "universe/liquidity_ranking.hpp"

namespace indaba::model {

/// Decides who is a member, as docs/universe.md lays down: the members are the chosen stocks that are
/// eligible. Give it the stream's start and every open and close.
class Universe {
 public:
  explicit Universe(const Settings& settings) : settings_(settings.universe), clusters_(settings.clusters) {}

  /// Throws InputError if a named stock is not in the stream.
  void start(const market::StreamStart& start);
  void open(const market::DayOpen& open);
  void close(const market::DayClose& close);
  void choose_from(const UniverseSettings& settings);

  /// False during the days that only rank.
  bool has_chosen() const { return closed_day_ >= ranking_days_ && !symbols_.empty(); }
  /// A chosen stock for whose first price trading must wait, given the prices of today's first step.
  std::optional<market::StockId> awaited(std::span<const market::StockBar> stock_bars) const;

  // Each works out the members, which are valid until the next call.
  /// Before trading: all the chosen stocks.
  const std::vector<market::StockId>& expected_members();
  /// On the first morning, from the prices of its first step.
  const std::vector<market::StockId>& first_members(std::span<const market::StockBar> stock_bars);
  /// As of the latest close.
  const std::vector<market::StockId>& eligible_members();
  /// The same, but a member delisted this morning stays until the close has booked its cash price.
  const std::vector<market::StockId>& members_at_open();

  /// Why the last of those calls took the stock in, or left it out.
  MemberChange::Reason reason_for(market::StockId stock, bool joins) const;
  Roster roster_of(const std::vector<market::StockId>& members) const;

  const std::vector<std::string>& symbols() const { return symbols_; }
  int days() const { return day_; }
  int ranking_days() const { return ranking_days_; }
  bool can_change() const {
    return settings_.stale_days > 0 || settings_.rerank_days > 0 || settings_.memberships;
  }

  void archive(base::Archive& state);

 private:
  using Reason = MemberChange::Reason;

  /// Days are trading days, counted from 1 at the stream's first.
  struct Stock {
    std::optional<int> first_priced_day;
    std::optional<int> last_traded_day;
    bool ranked_in = false;
    bool delisted = false;
    std::optional<Reason> kept_out_by;
    std::optional<Reason> was_kept_out_by;

    void archive(base::Archive& state) {
      state(first_priced_day, last_traded_day, ranked_in, delisted, kept_out_by, was_kept_out_by);
    }
  };

  /// What the settings say of a stock, under any name that it has had.
  struct Named {
    bool candidate = true;
    std::vector<market::Membership> memberships;
    std::vector<std::uint32_t> clusters;
  };

  void list(const market::Listing& listing);
  std::map<std::string_view, market::StockId> stocks_by_symbol() const;
  void look_up_names();
  void rank();
  bool is_chosen(market::StockId stock) const;
  bool is_in_index(market::StockId stock, market::Date date) const;
  bool traded_within(const Stock& stock, int days) const;
  std::optional<Reason> why_ineligible(market::StockId id) const;
  template <class WhyIneligible>
  const std::vector<market::StockId>& members_unless(WhyIneligible why);

  UniverseSettings settings_;
  std::vector<Cluster> clusters_;

  std::vector<std::string> symbols_;
  std::vector<std::pair<std::string, market::StockId>> former_symbols_;
  std::vector<Stock> stocks_;
  LiquidityRanking ranking_;
  int ranking_days_ = 0;
  int day_ = 0;
  int closed_day_ = 0;
  market::Date date_;
  market::Date closed_date_;
  std::optional<int> first_day_traded_;

  std::vector<Named> named_;
  std::vector<market::StockId> members_;
};

}  // namespace indaba::model
