#pragma once

#include <gmock/gmock.h>

#include "engine/account.hpp"

namespace indaba::engine {

/// Drives an account with two stocks by hand. It starts with 100,000, no costs and no limits.
class AccountFixture : public testing::Test {
 protected:
  static market::StockBar bar(double open, double close, double volume = 1e6) {
    return {{open, std::max(open, close), std::min(open, close), close, volume}, market::Quality::traded};
  }
  static market::StockBar at(double price) { return bar(price, price); }
  static market::StockBar carried(double price) {
    return {market::Bar::flat(price), market::Quality::carried};
  }

  Account& account() {
    if (!account_) account_.emplace(settings).apply(market::StreamStart{{"AAA", "BBB"}});
    return *account_;
  }

  /// `day` is of January 2024.
  void open(unsigned day, std::vector<market::Adjustment> adjustments = {}) {
    using std::chrono::hours;
    const market::Date date = market::make_date(2024, 1, day);
    session = {date, date + hours{7}, date + hours{15}, date + hours{15}, hours{2}};
    now = session.open;
    account().apply(market::DayOpen{session, riskfree_level, warm_up, std::move(adjustments)});
  }

  std::vector<Fill> slice(market::StockBar a, market::StockBar b = at(10)) {
    now += std::chrono::minutes{5};
    return apply(market::Slice{now, true, {a, b}});
  }

  std::vector<Fill> close(market::StockBar a, market::StockBar b = at(10)) {
    return apply(market::DayClose{session.close, {a, b}});
  }

  void aim(std::vector<double> intraday, std::vector<double> daily = {}) {
    account().aim(std::vector<market::StockId>{0, 1}, intraday, daily);
  }

  /// Opens Monday the 8th and takes this weight in the first stock at 100, for the daily book.
  void hold_overnight(double weight) {
    open(8);
    slice(at(100));
    aim({}, {weight});
    slice(at(100));
  }

  std::int64_t shares(market::StockId stock = 0) { return account().positions()[stock].shares; }
  const Statement& statement() { return account().statement(); }

  static auto is_fill(std::int64_t quantity, double price) {
    return testing::AllOf(testing::Field(&Fill::quantity, quantity),
                          testing::Field(&Fill::price, testing::DoubleNear(price, 1e-9)));
  }

  AccountSettings settings{.capital = 100'000,
                           .band_percent = 0,
                           .max_volume_percent = 0,
                           .spread_bp = 0,
                           .commission_bp = 0,
                           .impact = 0,
                           .borrow_annual_percent = 0,
                           .max_gross_percent = 0,
                           .max_stock_percent = 0,
                           .max_daily_loss_percent = 0,
                           .max_stale_bars = 0};
  double riskfree_level = 1;
  bool warm_up = false;
  market::Session session;
  market::Timestamp now;

 private:
  std::vector<Fill> apply(const market::Event& event) {
    const auto fills = account().apply(event);
    return {fills.begin(), fills.end()};
  }

  std::optional<Account> account_;
};

}  // namespace indaba::engine
