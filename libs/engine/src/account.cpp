#include "engine/account.hpp"

#include "base/assert.hpp"

namespace indaba::engine {
namespace {

/// A position is stuck after so many days without a trade, or after one if the account wants it closed.
constexpr int kDaysToBeStuck = 5;

}  // namespace

std::span<const Fill> Account::apply(const market::Event& event) {
  execution_.forget_fills();
  limits_.forget_notices();
  std::visit([this](const auto& which) { take(which); }, event);
  return execution_.fills();
}

void Account::aim(std::span<const market::StockId> members, std::span<const double> intraday_book,
                  std::span<const double> daily_book) {
  limits_.want(members, intraday_book, daily_book);
  funded_ = funded_ || !warm_up_;
  place_orders();
}

void Account::halt(bool flatten) {
  const State wanted = flatten ? State::flattening : State::halted;
  closed_since_command_ = closed_since_command_ && state() == wanted;
  limits_.command(wanted);
  place_orders();
}

void Account::resume() {
  limits_.command(State::trading);
  place_orders();
}

void Account::transfer(double amount) {
  const double before = statement().equity;
  ledger_.transfer(amount);
  limits_.rescale_equity(statement().equity / before);
  place_orders();
}

void Account::change(const AccountSettings& settings) {
  if (settings == settings_) return;
  settings_ = settings;
  limits_.change(settings);
  execution_.change(settings);
  place_orders();
}

std::vector<StuckPosition> Account::stuck_positions() const {
  std::vector<StuckPosition> stuck;
  for (market::StockId stock = 0; stock < positions().size(); ++stock) {
    if (is_stuck(stock)) stuck.push_back({stock, positions()[stock], execution_.idle_days(stock)});
  }
  return stuck;
}

bool Account::flatten_has_stalled() const {
  if (state() != State::flattening) return false;
  for (market::StockId stock = 0; stock < positions().size(); ++stock) {
    const bool cannot_close =
        closed_since_command_ || is_stuck(stock) || limits_.targets()[stock].may_only_shrink;
    if (positions()[stock].shares != 0 && cannot_close) return true;
  }
  return false;
}

void Account::archive(base::Archive& state) {
  state(limits_, execution_, ledger_, targets_, closing_targets_, date_, riskfree_level_, warm_up_, funded_,
        day_has_bars_, closed_since_command_);
}

void Account::take(const market::StreamStart& start) {
  while (positions().size() < start.symbols.size()) add_stock({});
}

void Account::take(const market::DayOpen& open) {
  if (funded_) {
    const bool has_rate = riskfree_level_ > 0 && open.riskfree_level > 0;
    ledger_.accrue(static_cast<double>((open.session.date - date_).count()),
                   has_rate ? open.riskfree_level / riskfree_level_ - 1 : 0, settings_.borrow_annual_percent);
  }
  date_ = open.session.date;
  riskfree_level_ = open.riskfree_level;
  warm_up_ = open.warm_up;
  day_has_bars_ = false;
  limits_.open_day(open.warm_up);
  execution_.open_day(open);

  for (const auto& listing : open.listings) add_stock(listing.history);
  for (const auto& adjustment : open.adjustments) {
    execution_.adjust(adjustment, ledger_);
    ledger_.adjust(adjustment);
    if (!adjustment.delisted_at) continue;
    execution_.settle(adjustment.stock, *adjustment.delisted_at, open.session, ledger_);
    limits_.delist(adjustment.stock);
    targets_[adjustment.stock] = 0;
  }
  ledger_.mark();
}

void Account::take(const market::Slice& slice) {
  INDABA_ASSERT(slice.stock_bars.size() == positions().size());
  day_has_bars_ = true;
  execution_.trade(slice, ledger_);
  ledger_.mark(slice.stock_bars);
  limits_.observe(slice.stock_bars, true);
  if (limits_.check_loss(ledger_)) place_orders();
}

void Account::take(const market::DayClose& close) {
  INDABA_ASSERT(close.stock_bars.size() == positions().size());
  for (market::StockId stock = 0; stock < positions().size(); ++stock)
    closing_targets_[stock] =
        limits_.weight_to_hold(stock, limits_.targets()[stock].overnight_weight, ledger_);
  if (day_has_bars_) {
    limits_.end_intraday_book();
    if (state() != State::halted) execution_.order_for_the_close(limits_.targets(), ledger_);
  }
  execution_.trade(close, day_has_bars_, ledger_);
  ledger_.mark(close.stock_bars);
  limits_.observe(close.stock_bars, !day_has_bars_);
  limits_.close_day(ledger_);
  closed_since_command_ = true;
}

void Account::add_stock(std::span<const market::Listing::Day> history) {
  limits_.add_stock();
  execution_.add_stock(history);
  ledger_.add_stock(history.empty() ? 0 : history.back().bar.close);
  targets_.push_back(0);
  closing_targets_.push_back(0);
}

void Account::place_orders() {
  limits_.set_targets(ledger_);
  for (market::StockId stock = 0; stock < targets_.size(); ++stock)
    targets_[stock] = limits_.weight_to_hold(stock, limits_.targets()[stock].weight, ledger_);
  if (state() == State::halted) return execution_.cancel_orders();
  execution_.order(limits_.targets(), ledger_);
}

bool Account::is_stuck(market::StockId stock) const {
  const std::int64_t shares = positions()[stock].shares;
  return shares != 0 && execution_.idle_days(stock) >= (ordered(stock) == -shares ? 1 : kDaysToBeStuck);
}

}  // namespace indaba::engine
