#include <stdexcept>

#include "reference/plain_rules.hpp"

namespace indaba::reference {
namespace {

Line constant(double value) {
  return [value](int) { return value; };
}

/// The value at the bar before: the tables' prime.
Line before(Line x) {
  return [x = std::move(x)](int t) { return x(t - 1); };
}

Line minus(Line a, Line b) {
  return [a = std::move(a), b = std::move(b)](int t) { return a(t) - b(t); };
}

Line sma(Line x, int n) { return moving(std::move(x), n, mean); }

bool ties(double a, double b, double scale) { return std::abs(a - b) <= 1e-9 * scale; }
bool exceeds(double a, double b, double scale) { return a > b && !ties(a, b, scale); }

/// Wilder's stop and reverse, one bar after another. Falling is rising with every price negated.
Line parabolic_sar(const Line& high, const Line& low, const Line& close) {
  return remembered([=, side = 1.0, sar = 0.0, extreme = 0.0, speed = 0.02](int t) mutable {
    const auto ahead = [&](int at) { return side > 0 ? high(at) : -low(at); };
    const auto behind = [&](int at) { return side > 0 ? low(at) : -high(at); };
    if (t == 1) {
      extreme = high(1);
      return sar = low(1);
    }
    sar = std::min({sar + speed * (extreme - sar), behind(t - 1), behind(std::max(t - 2, 1))});
    if (exceeds(sar, behind(t), close(t))) {
      sar = -std::max(extreme, ahead(t));
      extreme = -behind(t);
      speed = 0.02;
      side = -side;
    } else if (exceeds(ahead(t), extreme, close(t))) {
      extreme = ahead(t);
      speed = std::min(speed + 0.02, 0.2);
    }
    return side * sar;
  });
}

/// The indicators of one stock.
struct Indicators {
  Line high;
  Line low;
  Line close;

  Line highest(int n) const {
    return moving(high, n, [](const Vector& x) { return std::ranges::max(x); });
  }
  Line lowest(int n) const {
    return moving(low, n, [](const Vector& x) { return std::ranges::min(x); });
  }
  Line midpoint(int n) const {
    return [hh = highest(n), ll = lowest(n)](int t) { return (hh(t) + ll(t)) / 2; };
  }
  Line momentum(int n) const {
    return [c = close, n](int t) { return c(t) - c(t - n); };
  }
  Line stochastic(int n) const {
    return [c = close, hh = highest(n), ll = lowest(n)](int t) {
      return ties(hh(t), ll(t), c(t)) ? 50 : 100 * (c(t) - ll(t)) / (hh(t) - ll(t));
    };
  }
  Line rsi(int n) const {
    const Line change = momentum(1);
    const Line gain = sma([=](int t) { return (change(t) + std::abs(change(t))) / 2; }, n);
    const Line move = sma([=](int t) { return std::abs(change(t)); }, n);
    return remembered(
        [=, c = close](int t) { return ties(move(t), 0, c(t)) ? 50 : 100 * gain(t) / move(t); });
  }
  Line band(int n, double deviations) const {
    return moving(close, n, [=](const Vector& closes) {
      const double s = deviation(closes) * std::sqrt((n - 1.0) / n);
      return s <= 1e-6 * closes.back() ? kUndefined : mean(closes) + deviations * s;
    });
  }
};

enum class Is { below, at_most, at_least, above };

/// Whether `a` is so placed against `b`, where values within 1e-9 of `scale` are equal.
struct Comparison {
  Line a;
  Is relation;
  Line b;
  Line scale;

  bool is_defined(int t) const { return defined(a(t)) && defined(b(t)); }
  bool holds(int t) const {
    if (relation == Is::below) return exceeds(b(t), a(t), scale(t));
    if (relation == Is::above) return exceeds(a(t), b(t), scale(t));
    return relation == Is::at_most ? !exceeds(a(t), b(t), scale(t)) : !exceeds(b(t), a(t), scale(t));
  }
};

/// One row of the table of signal rules.
struct Row {
  Comparison buy_if;
  Comparison buy_and;
  Comparison sell_if;
  Comparison sell_and;
};

/// `x' <= up, x > up` buys and `x' >= down, x < down` sells.
Row crosses_levels(const Line& x, double up, double down, const Line& scale) {
  return {{before(x), Is::at_most, constant(up), before(scale)},
          {x, Is::above, constant(up), scale},
          {before(x), Is::at_least, constant(down), before(scale)},
          {x, Is::below, constant(down), scale}};
}

/// `x' <= line, x > line` buys and `x' >= line, x < line` sells: the line is not primed.
Row crosses_line(const Line& x, const Line& line, const Line& scale) {
  return {{before(x), Is::at_most, line, scale},
          {x, Is::above, line, scale},
          {before(x), Is::at_least, line, scale},
          {x, Is::below, line, scale}};
}

Row averages_cross(const Line& a, const Line& b, const Line& c) {
  return {{before(a), Is::below, before(b), before(c)},
          {a, Is::at_least, b, c},
          {before(a), Is::above, before(b), before(c)},
          {a, Is::at_most, b, c}};
}

/// `C' <= lo', C > lo` buys and `C' >= up', C < up` sells.
Row price_crosses(const Line& c, const Line& lo, const Line& up) {
  return {{before(c), Is::at_most, before(lo), before(c)},
          {c, Is::above, lo, c},
          {before(c), Is::at_least, before(up), before(c)},
          {c, Is::below, up, c}};
}

Row row_of(const std::string& rule, int n, int n2, double offset, const Indicators& stock) {
  const Line& c = stock.close;
  const Line hundred = constant(100);
  if (rule == "sma_cross") return averages_cross(sma(c, n), sma(c, n2), c);
  if (rule == "ema_cross") return averages_cross(ema(c, n), ema(c, n2), c);
  if (rule == "ichimoku") {
    const Line k = stock.midpoint(n);
    return {{before(c), Is::below, before(k), before(c)},
            {c, Is::at_least, k, c},
            {before(c), Is::at_least, before(k), before(c)},
            {c, Is::below, k, c}};
  }
  if (rule == "macd") {
    const Line d = minus(ema(c, n), ema(c, n2));
    return crosses_line(d, ema(d, 9), c);
  }
  const Line m = stock.momentum(n);
  if (rule == "momentum") return crosses_line(m, ema(m, n), c);
  if (rule == "acceleration") return crosses_levels(minus(minus(m, before(m)), constant(-offset)), 0, 0, c);
  if (rule == "proc") return crosses_levels(m, 0, 0, c);
  const Line k = stock.stochastic(n);
  if (rule == "fast_stochastic") return crosses_line(k, sma(k, 3), hundred);
  if (rule == "slow_stochastic") return crosses_line(sma(k, 3), sma(sma(k, 3), 3), hundred);
  if (rule == "rsi") return crosses_levels(stock.rsi(n), 30, 70, hundred);
  if (rule == "marsi") return crosses_levels(sma(stock.rsi(n), n), 30, 70, hundred);
  const Line w = minus(k, hundred);
  if (rule == "williams_textbook") return crosses_levels(w, -80, -20, hundred);
  if (rule == "williams") {
    return {{before(w), Is::at_least, constant(-20), hundred},
            {w, Is::below, constant(-80), hundred},
            {before(w), Is::at_most, constant(-20), hundred},
            {w, Is::above, constant(-80), hundred}};
  }
  const Line lo = stock.band(n, -2);
  const Line up = stock.band(n, 2);
  if (rule == "bollinger_textbook") return price_crosses(c, lo, up);
  if (rule == "bollinger") {
    return {{before(c), Is::at_least, lo, c},
            {c, Is::at_least, up, c},
            {before(c), Is::at_most, lo, c},
            {c, Is::above, up, c}};
  }
  if (rule == "sar") {
    const Line sar = parabolic_sar(stock.high, stock.low, c);
    return price_crosses(c, sar, sar);
  }
  throw std::invalid_argument("the reference has no rule " + rule);
}

bool both_hold(const Comparison& first, const Comparison& second, int t) {
  return first.is_defined(t) && second.is_defined(t) && first.holds(t) && second.holds(t);
}

}  // namespace

bool takes_two_lookbacks(const std::string& rule) {
  return rule == "sma_cross" || rule == "ema_cross" || rule == "ichimoku" || rule == "macd";
}

Caller signal_rule(const std::string& rule, int n1, int n2, double acceleration_offset, const Chart& chart) {
  const Indicators stock{line_of(chart, &market::Bar::high), line_of(chart, &market::Bar::low),
                         line_of(chart, &market::Bar::close)};
  const int silent_until = rule == "ichimoku" ? n1 + n2 : std::max(n1, n2);
  return [silent_until, row = row_of(rule, n1, n2, acceleration_offset, stock)](int t) {
    if (t <= silent_until) return Call::hold;
    if (both_hold(row.buy_if, row.buy_and, t)) return Call::buy;
    return both_hold(row.sell_if, row.sell_and, t) ? Call::sell : Call::hold;
  };
}

}  // namespace indaba::reference
