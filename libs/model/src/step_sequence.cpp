#include "step_sequence.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "base/assert.hpp"
#include "base/error.hpp"

namespace indaba::model {
namespace {

formula::RuleSet compile_own_rules(const Settings& settings, std::vector<std::string> signals) {
  return {settings.own_rules, settings.experts.short_lookbacks, settings.experts.long_lookbacks,
          std::move(signals)};
}

}  // namespace

StepSequence::StepSequence(Settings settings, std::span<const PolicySettings> policies,
                           const Kernels& kernels)
    : settings_(std::move(settings)),
      kernels_(&kernels),
      universe_(settings_),
      own_rules_(compile_own_rules(settings_, formula::outside_names(settings_.own_rules))),
      signals_(own_rules_.graph.signals(), settings_.universe.history_days),
      strategies_(policies.begin(), policies.end()) {}

void StepSequence::apply(const market::Event& event) {
  member_changes_.clear();
  for (auto& strategy : strategies_) strategy.forget_steps();
  signals_.apply(event);
  std::visit([this](const auto& held) { on(held); }, event);
}

void StepSequence::on(const market::StreamStart& start) {
  // This refuses a name that the stream has no signal for.
  if (!own_rules_.graph.signals().empty()) compile_own_rules(settings_, start.signals);
  intraday_ = start.intraday;
  universe_.start(start);
  history_ = DailyHistory(settings_.universe.history_days, start.symbols.size());
  delisting_prices_.resize(start.symbols.size());
  member_changes_.reserve(start.symbols.size());
  prepare_once_chosen();
}

void StepSequence::on(const market::DayOpen& open) {
  date_ = open.session.date;
  utc_offset_ = open.session.utc_offset;
  riskfree_level_ = open.riskfree_level;
  if (phase_ == Phase::sitting_out_the_day) phase_ = Phase::awaiting_prices;
  universe_.open(open);
  for (const auto& listing : open.listings) history_.list(listing);
  delisting_prices_.assign(universe_.symbols().size(), std::nullopt);

  for (const auto& adjustment : open.adjustments) {
    history_.adjust(adjustment);
    if (adjustment.delisted_at) delisting_prices_[adjustment.stock] = adjustment.delisted_at;
    const auto member = place_among(members(), adjustment.stock);
    if (!member || phase_ != Phase::trading) continue;
    pool_->run(Book::daily).adjust(*member, adjustment);
    for (auto& strategy : strategies_) strategy.policy(Book::daily).adjust(*member, adjustment.price_factor);
  }

  const bool lists_changed =
      std::exchange(lists_changed_, false) || !open.listings.empty() || !open.renamings.empty();
  if (phase_ == Phase::trading && intraday_) pool_->reset_wealth();
  if (phase_ == Phase::trading && lists_changed) {
    if (Roster roster = universe_.roster_of(universe_.members_at_open()); roster != roster_) {
      change_members(std::move(roster));
      replay(history_.days(), Purpose::decide);
    }
  }
  if (const auto before = std::exchange(predecessors_members_, std::nullopt)) {
    member_changes_.clear();
    report({*before, phase_ == Phase::trading ? members() : std::span<const market::StockId>{}},
           MemberChange::Reason::settings);
  }
}

void StepSequence::on(const market::Slice& slice) {
  if (!slice.in_window || !may_trade(slice.stock_bars)) return;
  settle(StepKind::bar, slice.end, slice.stock_bars, 0);
  decide(Book::intraday);
}

void StepSequence::on(const market::DayClose& close) {
  universe_.close(close);
  history_.add(date_, close.stock_bars);
  if (phase_ == Phase::ranking) return prepare_once_chosen();
  if (!may_trade(close.stock_bars)) return;
  if (intraday_ && pool_->run(Book::intraday).bar_count() > 0) {
    settle(StepKind::flatten, close.time, close.stock_bars, 0);
    for (auto& strategy : strategies_) strategy.flatten();
    pool_->run(Book::intraday).restart();
  }
  for (auto& strategy : strategies_) strategy.policy(Book::intraday).end_day();
  daily_step(close);
}

void StepSequence::on(const market::StreamEnd& /*end*/) const {
  if (settings_.universe.awaits_listings) return;  // The run traded under its earlier settings.
  if (phase_ == Phase::ranking) {
    throw InputError(fmt::format(
        "too little data to trade: it has {} trading days, and the first {} only rank the stocks; lower "
        "universe.liquidity_days or name universe.symbols",
        universe_.days(), universe_.ranking_days()));
  }
  if (phase_ != Phase::trading && !awaited_.empty()) {
    throw InputError(
        fmt::format("too little data to trade: {} never has a price by a day's first step", awaited_));
  }
  const int needed = pool_->population().quickest_start;
  if (longest_run_ < needed) {
    throw InputError(fmt::format(
        "too little data to trade: the quickest expert needs {} bars in a row, and there are "
        "{} after {} days of ranking; give more data, or shorten experts.short or universe.liquidity_days",
        needed, longest_run_, universe_.ranking_days()));
  }
}

/// The experts are made as soon as the stocks are known, so that the first step is as quick as any other.
void StepSequence::prepare_once_chosen() {
  if (!universe_.has_chosen()) return;
  start_afresh(universe_.roster_of(universe_.expected_members()));
  phase_ = Phase::awaiting_prices;
}

void StepSequence::start_afresh(Roster roster, WealthTable wealth) {
  roster_ = std::move(roster);
  pool_.reset();
  pool_ =
      std::make_unique<ExpertPool>(settings_, own_rules_, roster_, intraday_, std::move(wealth), *kernels_);
  for (std::size_t i = 0; i < strategies_.size(); ++i)
    strategies_[i].start(members(), pool_->population().rule_names.size(), *kernels_,
                         {strategies_.data(), i});
}

bool StepSequence::may_trade(std::span<const market::StockBar> stock_bars) {
  if (phase_ != Phase::awaiting_prices) return phase_ == Phase::trading;
  if (const auto stock = universe_.awaited(stock_bars)) {
    awaited_ = universe_.symbols()[*stock];
    phase_ = Phase::sitting_out_the_day;
    return false;
  }
  // A model that relearns for a change may be ready sooner than the run was, and must not stop the run.
  if (riskfree_level_ <= 0 && settings_.universe.awaits_listings) {
    phase_ = Phase::sitting_out_the_day;
    return false;
  }
  if (riskfree_level_ <= 0) {
    throw InputError(fmt::format("riskfree.file has no level on or before {}, the first day traded",
                                 market::format_date(date_)));
  }
  if (first_level_ == 0) first_level_ = riskfree_level_;
  closing_level_ = riskfree_level_;
  phase_ = Phase::trading;
  if (const auto& first = universe_.first_members(stock_bars); first != members())
    start_afresh(universe_.roster_of(first));
  report({{}, members()}, MemberChange::Reason::start);
  return true;
}

/// Parts 1 and 2 of a step, which use only what was decided before these bars.
void StepSequence::settle(StepKind kind, market::Timestamp time, std::span<const market::StockBar> stock_bars,
                          double cash_return) {
  Experts& experts = pool_->run(book_of(kind));
  const MemberBars& bars = experts.read(stock_bars, history_.latest(), cash_return);
  const Step step{
      .kind = kind, .time = time, .utc_offset = utc_offset_, .cash_index = riskfree_level_ / first_level_};
  for (auto& strategy : strategies_) strategy.settle(step, bars);
  experts.grow_wealth();
}

/// Parts 3, 4 and 5.
void StepSequence::decide(Book book) {
  Experts& experts = pool_->run(book);
  update_experts(book, Purpose::decide, signals_.latest());
  longest_run_ = std::max(longest_run_, experts.bar_count());
  for (auto& strategy : strategies_) strategy.decide(experts);
}

void StepSequence::update_experts(Book book, Purpose purpose, std::span<const double> signals) {
  Experts& experts = pool_->run(book);
  experts.update(purpose, signals);
  if (const auto* formulas = experts.formulas()) rule_watch_.see(book, *formulas, experts.bar_count());
}

void StepSequence::daily_step(const market::DayClose& close) {
  const double cash_return = riskfree_level_ / std::exchange(closing_level_, riskfree_level_) - 1;
  const bool first_day = pool_->run(Book::daily).bar_count() == 0;
  settle(StepKind::daily, close.time, with_delisting_prices(close.stock_bars), cash_return);
  if (const auto& eligible = universe_.eligible_members(); eligible != members()) {
    change_members(universe_.roster_of(eligible));
    if (!first_day) replay(history_.days() - 1, Purpose::replay);
    pool_->run(Book::daily).read(history_.latest(), history_.latest(), cash_return);
  }
  decide(Book::daily);
}

std::span<const market::StockBar> StepSequence::with_delisting_prices(
    std::span<const market::StockBar> stock_bars) {
  for (std::size_t stock = 0; stock < stock_bars.size(); ++stock) {
    if (!delisting_prices_[stock]) continue;
    if (stock_bars.data() != closing_bars_.data()) closing_bars_.assign(stock_bars.begin(), stock_bars.end());
    closing_bars_[stock] = {market::Bar::flat(*delisting_prices_[stock]), market::Quality::carried};
    stock_bars = closing_bars_;
  }
  return stock_bars;
}

/// Both runs start afresh, and the experts keep their wealth.
void StepSequence::change_members(Roster roster) {
  const Roster before = std::exchange(roster_, std::move(roster));
  WealthTable wealth = pool_->wealth_table();
  pool_.reset();
  pool_ =
      std::make_unique<ExpertPool>(settings_, own_rules_, roster_, intraday_, std::move(wealth), *kernels_);
  const MemberMove move{before.stocks, members()};
  for (auto& strategy : strategies_) strategy.change_members(move);
  report(move);
}

/// Gives the daily run the oldest so many days of the history. Nothing is booked.
void StepSequence::replay(std::size_t days, Purpose last_purpose) {
  Experts& experts = pool_->run(Book::daily);
  for (std::size_t day = 0; day < days; ++day) {
    const MemberBars& bars = experts.read(history_.day(day), history_.latest(), 0);
    update_experts(Book::daily, day + 1 < days ? Purpose::replay : last_purpose, signals_.day(day));
    for (auto& strategy : strategies_) strategy.policy(Book::daily).replay(bars);
  }
}

void StepSequence::report(const MemberMove& move, std::optional<MemberChange::Reason> reason) {
  for (const auto stock : move.before) {
    if (!place_among(move.after, stock))
      member_changes_.push_back({date_, stock, false, reason.value_or(universe_.reason_for(stock, false))});
  }
  for (const auto stock : move.after) {
    if (!place_among(move.before, stock))
      member_changes_.push_back({date_, stock, true, reason.value_or(universe_.reason_for(stock, true))});
  }
}

void StepSequence::choose_from(const UniverseSettings& universe) {
  universe_.choose_from(universe);
  settings_.universe.awaits_listings = true;
  lists_changed_ = true;
}

void StepSequence::carry_on_from(const StepSequence& predecessor) {
  const bool traded = predecessor.phase_ == Phase::trading;
  predecessors_members_ = traded ? predecessor.members() : std::vector<market::StockId>{};
  if (traded) first_level_ = predecessor.first_level_;
  const std::span<const market::StockId> held =
      phase_ == Phase::trading ? *predecessors_members_ : std::span<const market::StockId>{};
  strategies_.front().carry_on_from(predecessor.strategies_.front(), {held, members()});
}

std::vector<std::string> StepSequence::notes() const {
  std::vector<std::string> notes;
  if (phase_ != Phase::trading) return notes;
  if (!awaited_.empty()) {
    notes.push_back(
        fmt::format("trading waited until {} for {}'s first price; universe.symbols can leave it out",
                    market::format_date(date_), awaited_));
  }
  const int needed = pool_->population().slowest_start;
  if (universe_.can_change() && needed > settings_.universe.history_days) {
    notes.push_back(
        fmt::format("the slowest expert needs {} bars, but after a change of members it gets only "
                    "universe.history_days, {}",
                    needed, settings_.universe.history_days));
  }
  return notes;
}

void StepSequence::archive(base::Archive& state) {
  Roster roster = roster_;
  WealthTable wealth = pool_ ? pool_->wealth_table() : WealthTable{};
  state(universe_, history_, roster, wealth, phase_, intraday_, date_, utc_offset_, riskfree_level_,
        first_level_, closing_level_, delisting_prices_, awaited_, longest_run_, signals_, rule_watch_);
  if (state.is_reading() && phase_ != Phase::ranking) start_afresh(std::move(roster), std::move(wealth));
  if (pool_) state(*pool_);
  for (auto& strategy : strategies_) state(strategy);
}

}  // namespace indaba::model
