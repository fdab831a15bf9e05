#include "engine/account.hpp"

#include <algorithm>
#include <cmath>

namespace indaba::engine {
namespace {

constexpr double kBasisPoint = 1e-4;
constexpr double kMaxImpact = 0.5;  // Keeps a sale's price above zero, whatever the data.
constexpr std::size_t kNoticeKinds = 4;

/// Three shares split one for three make one, though 3 * (1 / 3.0) may fall just short of it.
std::int64_t whole_shares_after(double split, std::int64_t shares) {
  return static_cast<std::int64_t>(static_cast<double>(shares) * split * (1 + 1e-12));
}

}  // namespace

Account::Account(const AccountSettings& settings)
    : settings_(settings), equity_at_last_close_(settings.capital) {
  statement_.cash = statement_.equity = settings.capital;
}

std::span<const Fill> Account::apply(const market::Event& event) {
  fills_.clear();
  notices_.clear();
  std::visit([this](const auto& which) { take(which); }, event);
  return fills_;
}

void Account::archive(base::Archive& state) {
  state(statement_, positions_, aims_, liquidity_, session_.date, session_.utc_offset, riskfree_level_,
        equity_at_last_close_, commanded_, warm_up_, funded_, day_has_bars_, loss_limit_hit_, noticed_today_);
  reserve();
}

void Account::reserve() {
  fills_.reserve(positions_.size());
  notices_.reserve(2 * kNoticeKinds);
}

void Account::take(const market::StreamStart& start) {
  positions_.resize(start.symbols.size());
  aims_.resize(start.symbols.size());
  liquidity_.resize(start.symbols.size());
  reserve();
}

void Account::take(const market::DayOpen& open) {
  if (funded_) accrue(open);
  for (const auto& adjustment : open.adjustments) adjust(adjustment);
  session_ = open.session;
  riskfree_level_ = open.riskfree_level;
  warm_up_ = open.warm_up;
  day_has_bars_ = false;
  noticed_today_ = 0;
  mark({}, false);
}

void Account::take(const market::Slice& slice) {
  day_has_bars_ = true;
  for (market::StockId stock = 0; stock < positions_.size(); ++stock) {
    const market::Quote& quote = slice.quotes[stock];
    liquidity_[stock].add_bar(quote.bar.volume);
    fill(stock, quote, quote.bar.open, slice.end);
  }
  mark(slice.quotes, true);
  if (!loss_limit_hit_ && lost_too_much()) {
    loss_limit_hit_ = true;
    place_orders();
  }
}

void Account::take(const market::DayClose& close) {
  if (day_has_bars_) place_closing_orders();
  for (market::StockId stock = 0; stock < positions_.size(); ++stock) {
    const market::Quote& quote = close.quotes[stock];
    fill(stock, quote, day_has_bars_ ? quote.bar.close : quote.bar.open, close.time);
    liquidity_[stock].add_day(quote.bar.close, quote.bar.volume);
  }
  mark(close.quotes, !day_has_bars_);
  // A loss that shows only at the close can stop nothing today, so it stops tomorrow.
  loss_limit_hit_ = !loss_limit_hit_ && lost_too_much();
  equity_at_last_close_ = statement_.equity;
}

void Account::accrue(const market::DayOpen& open) {
  double short_value = 0;
  for (const auto& position : positions_) {
    if (position.shares < 0) short_value -= static_cast<double>(position.shares) * position.price;
  }
  const auto nights = static_cast<double>((open.session.date - session_.date).count());
  const double borrowing = short_value * settings_.borrow_annual_percent / 36500 * nights;
  const bool has_rate = riskfree_level_ > 0 && open.riskfree_level > 0;
  const double interest = has_rate ? statement_.cash * (open.riskfree_level / riskfree_level_ - 1) : 0;
  statement_.borrowing += borrowing;
  statement_.interest += interest;
  statement_.cash += interest - borrowing;
}

void Account::adjust(const market::Adjustment& adjustment) {
  Position& position = positions_[adjustment.stock];
  const double entitled = static_cast<double>(position.shares) * adjustment.split;
  const std::int64_t wanted = whole_shares_after(adjustment.split, position.shares + position.ordered);
  position.shares = whole_shares_after(adjustment.split, position.shares);
  position.ordered = wanted - position.shares;
  position.price *= adjustment.price_factor;
  const double fraction = entitled - static_cast<double>(position.shares);
  const double paid = entitled * adjustment.dividend + fraction * position.price;
  statement_.dividends += paid;
  statement_.cash += paid;

  Aim& aim = aims_[adjustment.stock];
  aim.overnight_shares = whole_shares_after(adjustment.split, aim.overnight_shares);
  aim.band_shares *= adjustment.split;
  liquidity_[adjustment.stock].adjust(adjustment.split, adjustment.price_factor);
}

void Account::fill(market::StockId stock, const market::Quote& quote, double price, market::Timestamp time) {
  Position& position = positions_[stock];
  if (position.ordered == 0 || warm_up_ || !quote.traded()) return;
  double shares = std::abs(static_cast<double>(position.ordered));
  if (settings_.max_volume_percent > 0) {
    shares = std::min(shares, std::floor(quote.bar.volume * settings_.max_volume_percent / 100));
  }
  if (shares < 1) return;

  const double side = position.ordered > 0 ? 1 : -1;
  const double half_spread = price * settings_.spread_bp * kBasisPoint / 2;
  const double impact = price * std::min(settings_.impact * liquidity_[stock].impact_of(shares), kMaxImpact);
  const double paid = price + side * (half_spread + impact);
  const double value = shares * paid;
  const double commission = value * settings_.commission_bp * kBasisPoint;
  const double tax = side > 0 ? value * settings_.transfer_tax_percent.value_or(0) / 100 : 0;
  const auto quantity = static_cast<std::int64_t>(side * shares);

  fills_.push_back({time, session_.utc_offset, stock, quantity, paid, commission + tax});
  position.shares += quantity;
  position.ordered -= quantity;
  statement_.cash -= side * value + (commission + tax);
  statement_.turnover += value;
  statement_.spread += shares * half_spread;
  statement_.impact += shares * impact;
  statement_.commission += commission;
  statement_.tax += tax;
}

void Account::mark(std::span<const market::Quote> quotes, bool is_new_bar) {
  for (std::size_t stock = 0; stock < quotes.size(); ++stock) {
    if (quotes[stock].priced()) positions_[stock].price = quotes[stock].bar.close;
    std::int64_t& stale_bars = aims_[stock].stale_bars;
    stale_bars = quotes[stock].traded() ? 0 : stale_bars + (is_new_bar ? 1 : 0);
  }
  statement_.equity = statement_.cash;
  statement_.exposure = 0;
  for (const auto& position : positions_) {
    const double value = static_cast<double>(position.shares) * position.price;
    statement_.equity += value;
    statement_.exposure += std::abs(value);
  }
}

}  // namespace indaba::engine
