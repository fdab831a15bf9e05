// How the account turns weights into orders, within its risk limits.

#include <algorithm>
#include <cmath>

#include "engine/account.hpp"

namespace indaba::engine {
namespace {

constexpr double kMaxShares = 1e15;  // Whole numbers are exact in a double up to here.
constexpr double kWeightTolerance = 1e-9;

std::int64_t whole_shares(double shares) {
  return static_cast<std::int64_t>(std::clamp(shares * (1 + 1e-12), -kMaxShares, kMaxShares));
}

}  // namespace

void Account::aim(std::span<const market::StockId> universe, std::span<const double> intraday_book,
                  std::span<const double> daily_book) {
  for (std::size_t place = 0; place < universe.size(); ++place) {
    Aim& aim = aims_[universe[place]];
    aim.intraday_weight = place < intraday_book.size() ? intraday_book[place] : 0;
    aim.daily_weight = place < daily_book.size() ? daily_book[place] : 0;
  }
  funded_ = funded_ || !warm_up_;
  place_orders();
}

void Account::halt(bool flatten) {
  commanded_ = flatten ? State::flattening : State::halted;
  place_orders();
}

void Account::resume() {
  commanded_ = State::trading;
  place_orders();
}

State Account::state() const {
  return commanded_ == State::trading && loss_limit_hit_ ? State::loss_limit : commanded_;
}

void Account::place_orders() {
  double gross = 0;
  double overnight_gross = 0;
  const double equity = state() == State::trading ? std::max(statement_.equity, 0.0) : 0;
  const auto day_weight = [&](market::StockId stock) {
    return limited_weight(stock, aims_[stock].intraday_weight + aims_[stock].daily_weight);
  };
  for (market::StockId stock = 0; stock < aims_.size(); ++stock) {
    gross += std::abs(day_weight(stock));
    overnight_gross += std::abs(limited_weight(stock, aims_[stock].daily_weight));
  }
  const double scale = gross_scale(gross);
  const double overnight_scale = gross_scale(overnight_gross);

  for (market::StockId stock = 0; stock < aims_.size(); ++stock) {
    if (positions_[stock].price <= 0) continue;
    Aim& aim = aims_[stock];
    const double shares_for_all = equity / positions_[stock].price;
    aim.band_shares = shares_for_all * settings_.band_percent / 100;
    aim.overnight_shares =
        whole_shares(limited_weight(stock, aim.daily_weight) * overnight_scale * shares_for_all);
    order_toward(stock, whole_shares(day_weight(stock) * scale * shares_for_all));
  }
}

void Account::place_closing_orders() {
  for (market::StockId stock = 0; stock < aims_.size(); ++stock) {
    aims_[stock].intraday_weight = 0;
    order_toward(stock, aims_[stock].overnight_shares);
  }
}

void Account::order_toward(market::StockId stock, std::int64_t shares) {
  Position& position = positions_[stock];
  const Aim& aim = aims_[stock];
  if (settings_.max_stale_bars > 0 && aim.stale_bars >= settings_.max_stale_bars) {
    const std::int64_t allowed = std::clamp(shares, std::min<std::int64_t>(position.shares, 0),
                                            std::max<std::int64_t>(position.shares, 0));
    if (allowed != shares) notify({Notice::Kind::stale_data, stock, static_cast<double>(aim.stale_bars)});
    shares = allowed;
  }
  const std::int64_t change = shares - position.shares;
  const bool worthwhile = shares == 0 || std::abs(static_cast<double>(change)) > aim.band_shares;
  position.ordered = worthwhile && commanded_ != State::halted ? change : 0;
}

double Account::limited_weight(market::StockId stock, double weight) {
  const double limit = settings_.max_stock_percent / 100;
  if (limit == 0 || std::abs(weight) <= limit + kWeightTolerance) return weight;
  notify({Notice::Kind::stock_weight, stock, 100 * std::abs(weight)});
  return std::copysign(limit, weight);
}

double Account::gross_scale(double gross_weight) {
  const double limit = settings_.max_gross_percent / 100;
  if (limit == 0 || gross_weight <= limit + kWeightTolerance) return 1;
  notify({Notice::Kind::gross_exposure, 0, 100 * gross_weight});
  return limit / gross_weight;
}

bool Account::lost_too_much() {
  if (settings_.max_daily_loss_percent == 0 || equity_at_last_close_ <= 0) return false;
  const double loss_percent = 100 * (1 - statement_.equity / equity_at_last_close_);
  if (loss_percent < settings_.max_daily_loss_percent) return false;
  notify({Notice::Kind::daily_loss, 0, loss_percent});
  return true;
}

void Account::notify(const Notice& notice) {
  const auto bit = static_cast<std::uint8_t>(1U << static_cast<unsigned>(notice.kind));
  if (warm_up_ || state() != State::trading || (noticed_today_ & bit) != 0) return;
  noticed_today_ |= bit;
  notices_.push_back(notice);
}

}  // namespace indaba::engine
