#include "engine/risk_limits.hpp"

#include <algorithm>
#include <cmath>

namespace indaba::engine {
namespace {

constexpr double kWeightTolerance = 1e-9;
constexpr std::size_t kNoticeKinds = 4;

}  // namespace

RiskLimits::RiskLimits(const AccountSettings& settings)
    : settings_(settings), equity_at_last_close_(settings.capital) {
  notices_.reserve(2 * kNoticeKinds);
}

void RiskLimits::add_stock() {
  stocks_.emplace_back();
  targets_.emplace_back();
}

void RiskLimits::want(std::span<const market::StockId> members, std::span<const double> intraday_book,
                      std::span<const double> daily_book) {
  for (Stock& stock : stocks_) stock.intraday_weight = stock.daily_weight = 0;
  for (std::size_t place = 0; place < members.size(); ++place) {
    Stock& stock = stocks_[members[place]];
    stock.intraday_weight = place < intraday_book.size() ? intraday_book[place] : 0;
    stock.daily_weight = place < daily_book.size() ? daily_book[place] : 0;
  }
}

void RiskLimits::set_targets(const Ledger& ledger) {
  const bool may_hold = state() == State::trading && ledger.statement().equity > 0;
  double gross = 0;
  double overnight_gross = 0;
  for (market::StockId id = 0; id < stocks_.size(); ++id) {
    const Stock& stock = stocks_[id];
    Target& target = targets_[id];
    const bool held = may_hold && !stock.delisted;
    target.weight = held ? limited_weight(id, stock.intraday_weight + stock.daily_weight) : 0;
    target.overnight_weight = held ? limited_weight(id, stock.daily_weight) : 0;
    gross += std::abs(target.weight);
    overnight_gross += std::abs(target.overnight_weight);
  }
  const double scale = gross_scale(gross);
  const double overnight_scale = gross_scale(overnight_gross);
  for (market::StockId id = 0; id < stocks_.size(); ++id) {
    Target& target = targets_[id];
    target.weight *= scale;
    target.overnight_weight *= overnight_scale;
    if (target.may_only_shrink && weight_to_hold(id, target.weight, ledger) != target.weight)
      notify({Notice::Kind::stale_data, id, static_cast<double>(stocks_[id].stale_bars)});
  }
}

void RiskLimits::open_day(bool warm_up) {
  warm_up_ = warm_up;
  noticed_today_ = 0;
}

void RiskLimits::observe(std::span<const market::StockBar> stock_bars, bool is_new_bar) {
  for (std::size_t stock = 0; stock < stock_bars.size(); ++stock) {
    std::int64_t& stale_bars = stocks_[stock].stale_bars;
    stale_bars = stock_bars[stock].traded() ? 0 : stale_bars + (is_new_bar ? 1 : 0);
    targets_[stock].may_only_shrink = settings_.max_stale_bars > 0 && stale_bars >= settings_.max_stale_bars;
  }
}

bool RiskLimits::check_loss(const Ledger& ledger) {
  if (loss_limit_hit_) return false;
  loss_limit_hit_ = lost_too_much(ledger);
  return loss_limit_hit_;
}

void RiskLimits::end_intraday_book() {
  for (Stock& stock : stocks_) stock.intraday_weight = 0;
}

void RiskLimits::close_day(const Ledger& ledger) {
  // A loss that shows only at the close can stop nothing today, so it stops tomorrow.
  loss_limit_hit_ = !loss_limit_hit_ && lost_too_much(ledger);
  equity_at_last_close_ = ledger.statement().equity;
}

State RiskLimits::state() const {
  return commanded_ == State::trading && loss_limit_hit_ ? State::loss_limit : commanded_;
}

double RiskLimits::weight_to_hold(market::StockId stock, double target, const Ledger& ledger) const {
  const double equity = ledger.statement().equity;
  const double held = equity > 0 ? ledger.positions()[stock].value() / equity : 0;
  if (commanded_ == State::halted) return held;
  return targets_[stock].may_only_shrink ? std::clamp(target, std::min(held, 0.0), std::max(held, 0.0))
                                         : target;
}

void RiskLimits::archive(base::Archive& state) {
  state(stocks_, targets_, equity_at_last_close_, commanded_, loss_limit_hit_, warm_up_, noticed_today_);
}

double RiskLimits::limited_weight(market::StockId stock, double weight) {
  const double limit = settings_.max_stock_percent / 100;
  if (limit == 0 || std::abs(weight) <= limit + kWeightTolerance) return weight;
  notify({Notice::Kind::stock_weight, stock, 100 * std::abs(weight)});
  return std::copysign(limit, weight);
}

double RiskLimits::gross_scale(double gross_weight) {
  const double limit = settings_.max_gross_percent / 100;
  if (limit == 0 || gross_weight <= limit + kWeightTolerance) return 1;
  notify({Notice::Kind::gross_exposure, 0, 100 * gross_weight});
  return limit / gross_weight;
}

bool RiskLimits::lost_too_much(const Ledger& ledger) {
  if (settings_.max_daily_loss_percent == 0 || equity_at_last_close_ <= 0) return false;
  const double loss_percent = 100 * (1 - ledger.statement().equity / equity_at_last_close_);
  if (loss_percent < settings_.max_daily_loss_percent) return false;
  notify({Notice::Kind::daily_loss, 0, loss_percent});
  return true;
}

void RiskLimits::notify(const Notice& notice) {
  const auto bit = static_cast<std::uint8_t>(1U << static_cast<unsigned>(notice.kind));
  if (warm_up_ || state() != State::trading || (noticed_today_ & bit) != 0) return;
  noticed_today_ |= bit;
  notices_.push_back(notice);
}

}  // namespace indaba::engine
