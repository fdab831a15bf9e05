#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "market/events.hpp"
#include "reference/plain_numbers.hpp"

namespace indaba::reference {

/// A stock's place in the stream's symbols.
using Stock = std::size_t;
using Stocks = std::vector<Stock>;

inline bool contains(const auto& all, const auto& one) { return std::ranges::find(all, one) != all.end(); }

/// All that a step knows of one stock.
struct Candle {
  market::Bar bar;
  bool priced = false;
  bool traded = false;
  std::map<std::string, double> signals;
};

/// One stock's bars, oldest first.
using Chart = std::vector<Candle>;

/// The line refers to the chart, and grows with it.
inline Line line_of(const Chart& chart, double market::Bar::* field) {
  return
      [&chart, field](int t) { return t >= 1 && chart[t - 1].priced ? chart[t - 1].bar.*field : kUndefined; };
}

inline double return_between(double before, double after) { return after / before - 1; }

/// The last `n` close-to-close returns, or as many as there are.
inline Vector last_returns(const Chart& chart, int n) {
  Vector returns;
  for (auto t = std::max<std::ptrdiff_t>(1, std::ssize(chart) - n); t < std::ssize(chart); ++t)
    returns.push_back(return_between(chart[t - 1].bar.close, chart[t].bar.close));
  return returns;
}

inline Chart last_bars(const Chart& chart, int n) {
  return {chart.end() - std::min<std::ptrdiff_t>(n, std::ssize(chart)), chart.end()};
}

/// Makes the past comparable with the prices and volumes after a split or a dividend.
inline void adjust(Chart& chart, const market::Adjustment& action) {
  for (Candle& candle : chart) {
    market::Bar& bar = candle.bar;
    for (double* price : {&bar.open, &bar.high, &bar.low, &bar.close}) *price *= action.price_factor;
    bar.volume *= action.split;
  }
}

}  // namespace indaba::reference
