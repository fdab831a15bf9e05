#pragma once

#include <string>
#include <vector>

#include "base/random.hpp"
#include "market/calendar.hpp"
#include "market/observation.hpp"

namespace indaba::market {

/// A made-up market that looks like the JSE: whole cents, three sectors, busy opens and closes, overnight
/// gaps, a closing auction and a few thin stocks. Prices have no drift, so there is nothing in it to learn.
class SyntheticMarket {
 public:
  struct Stock {
    std::string symbol;
    std::string sector;
  };

  /// The calendar must outlive the market.
  SyntheticMarket(const Calendar& calendar, Date first_day, std::size_t stocks, std::uint64_t seed);

  /// Sorted by symbol.
  const std::vector<Stock>& stocks() const { return stocks_; }

  /// The next trading day's five-minute bars in time order, then its daily bars.
  std::vector<Observation> next_day();

 private:
  struct Process {
    std::size_t sector = 0;
    double price = 0;
    double daily_volatility = 0;
    double bar_volume = 0;
    double chance_of_trading = 1;
  };

  /// Moves every price by `day_share` of a day's variance.
  void move(double day_share);
  Bar trade(std::size_t stock, double open, double activity);

  const Calendar* calendar_;
  Date next_date_;
  base::Random random_;
  std::vector<Stock> stocks_;
  std::vector<Process> processes_;
};

}  // namespace indaba::market
