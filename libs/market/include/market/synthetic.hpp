#pragma once

#include <array>
#include <string>
#include <vector>

#include "base/random.hpp"
#include "market/calendar.hpp"
#include "market/observation.hpp"

namespace indaba::market {

/// An edge to plant: a share of each stock's own move, apart from its sector's and the market's, is undone in
/// equal parts over the next five bars.
struct Reversion {
  double share = 0;
  bool of_daily_bars = false;  ///< Otherwise of five-minute bars.
};

/// A made-up market that looks like the JSE: whole cents, three sectors, busy opens and closes, overnight
/// gaps, a closing auction and a few thin stocks. Prices have no drift, so there is nothing in it to learn
/// unless an edge is planted.
class SyntheticMarket {
 public:
  struct Stock {
    std::string symbol;
    std::string sector;
  };

  /// The calendar must outlive the market.
  SyntheticMarket(const Calendar& calendar, Date first_day, std::size_t stocks, std::uint64_t seed,
                  Reversion reversion = {});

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
    double own_move = 0;                // In this bar so far, as a logarithm.
    std::array<double, 5> own_moves{};  // In the bars before.
  };

  /// Moves every price by `day_share` of a day's variance. That stretch is `bar_share` of a bar, as the
  /// reversion counts them.
  void move(double day_share, double bar_share);
  void end_bar();
  Bar trade(std::size_t stock, double open, double activity);

  const Calendar* calendar_;
  Date next_date_;
  Reversion reversion_;
  base::Random random_;
  std::vector<Stock> stocks_;
  std::vector<Process> processes_;
};

}  // namespace indaba::market
