#include "reference/plain_formulas.hpp"

#include <numeric>
#include <stdexcept>

namespace indaba::reference {
namespace {

using Lines = std::vector<Line>;
using Reduction = std::function<double(const Vector&)>;

bool same(double a, double b) { return std::abs(a - b) <= 1e-9 * std::max(std::abs(a), std::abs(b)); }
bool less(double a, double b) { return a < b && !same(a, b); }
double difference(double a, double b) { return same(a, b) ? 0 : a - b; }
double truth(bool value) { return value ? 1 : 0; }
double sign(double x) { return truth(x > 0) - truth(x < 0); }
double count(const Vector& x) { return static_cast<double>(x.size()); }
bool identical(const Vector& x) { return std::ranges::min(x) == std::ranges::max(x); }

double rank_among(double value, const Vector& all) {
  double below = 0;
  double equal = 0;
  for (const double other : all) {
    below += truth(less(other, value));
    equal += truth(same(other, value));
  }
  return (below + (equal + 1) / 2) / count(all);
}

double place_of(double extreme, const Vector& x) {
  return 1 +
         static_cast<double>(std::ranges::find_if(x, [&](double v) { return same(v, extreme); }) - x.begin());
}

double stddev(const Vector& x) { return deviation(x) <= 1e-7 * std::abs(mean(x)) ? 0 : deviation(x); }

double linear_decay(const Vector& x) {
  Vector weights(x.size());
  std::iota(weights.begin(), weights.end(), 1.0);
  return identical(x) ? x[0] : dot(weights, x) / sum(weights);
}

/// Operators and functions of their arguments' present values, which are all defined.
const std::map<std::string, Reduction>& by_value() {
  static const std::map<std::string, Reduction> functions{
      {"or", [](const Vector& x) { return truth(x[0] != 0 || x[1] != 0); }},
      {"and", [](const Vector& x) { return truth(x[0] != 0 && x[1] != 0); }},
      {"not", [](const Vector& x) { return truth(x[0] == 0); }},
      {"<", [](const Vector& x) { return truth(less(x[0], x[1])); }},
      {">", [](const Vector& x) { return truth(less(x[1], x[0])); }},
      {"<=", [](const Vector& x) { return truth(!less(x[1], x[0])); }},
      {">=", [](const Vector& x) { return truth(!less(x[0], x[1])); }},
      {"==", [](const Vector& x) { return truth(same(x[0], x[1])); }},
      {"!=", [](const Vector& x) { return truth(!same(x[0], x[1])); }},
      {"+", [](const Vector& x) { return difference(x[0], -x[1]); }},
      {"-", [](const Vector& x) { return difference(x[0], x[1]); }},
      {"*", [](const Vector& x) { return x[0] * x[1]; }},
      {"/", [](const Vector& x) { return x[0] / x[1]; }},
      {"^", [](const Vector& x) { return std::pow(x[0], x[1]); }},
      {"negate", [](const Vector& x) { return -x[0]; }},
      {"abs", [](const Vector& x) { return std::abs(x[0]); }},
      {"sign", [](const Vector& x) { return sign(x[0]); }},
      {"log", [](const Vector& x) { return std::log(x[0]); }},
      {"exp", [](const Vector& x) { return std::exp(x[0]); }},
      {"sqrt", [](const Vector& x) { return std::sqrt(x[0]); }},
      {"min", [](const Vector& x) { return std::min(x[0], x[1]); }},
      {"max", [](const Vector& x) { return std::max(x[0], x[1]); }},
      {"signedpower", [](const Vector& x) { return sign(x[0]) * std::pow(std::abs(x[0]), x[1]); }},
  };
  return functions;
}

/// Functions of one whole window.
const std::map<std::string, Reduction>& of_a_window() {
  static const std::map<std::string, Reduction> functions{
      {"sum", [](const Vector& x) { return identical(x) ? count(x) * x[0] : sum(x); }},
      {"product",
       [](const Vector& x) { return std::accumulate(x.begin(), x.end(), 1.0, std::multiplies{}); }},
      {"sma", [](const Vector& x) { return identical(x) ? x[0] : mean(x); }},
      {"decay_linear", linear_decay},
      {"stddev", stddev},
      {"ts_min", [](const Vector& x) { return std::ranges::min(x); }},
      {"ts_max", [](const Vector& x) { return std::ranges::max(x); }},
      {"ts_argmin", [](const Vector& x) { return place_of(std::ranges::min(x), x); }},
      {"ts_argmax", [](const Vector& x) { return place_of(std::ranges::max(x), x); }},
      {"ts_rank", [](const Vector& x) { return rank_among(x.back(), x); }},
  };
  return functions;
}

/// Functions of one stock's value and those of all the stocks that have one.
const std::map<std::string, std::function<double(double, const Vector&)>>& across_stocks() {
  static const std::map<std::string, std::function<double(double, const Vector&)>> functions{
      {"rank", rank_among},
      {"demean", [](double x, const Vector& all) { return difference(x, mean(all)); }},
      {"zscore",
       [](double x, const Vector& all) {
         return difference(x, mean(all)) / root_mean_square(demeaned(all));
       }},
      {"scale", [](double x, const Vector& all) { return x / absolute_sum(all); }},
  };
  return functions;
}

Term call(const std::string& name, std::vector<Term> arguments = {}) { return {name, std::move(arguments)}; }
Term number(double value) { return {"", {}, value}; }

/// What the language defines by other formulas.
Term spelt_out(const Term& term) {
  const std::string& name = term.name;
  const std::vector<Term>& x = term.arguments;
  const auto before = [](const Term& value) { return call("delay", {value, number(1)}); };
  if (name == "returns") return parse_formula("close / delay(close, 1) - 1");
  if (name.size() > 3 && name.starts_with("adv") &&
      name.find_first_not_of("0123456789", 3) == std::string::npos)
    return parse_formula("sma(close * volume, " + name.substr(3) + ")");
  if (name == "delta") return call("-", {x[0], call("delay", x)});
  if (name == "scale" && x.size() == 2) return call("*", {x[1], call("scale", {x[0]})});
  if (name == "correlation") {
    const Term deviations = call("*", {call("stddev", {x[0], x[2]}), call("stddev", {x[1], x[2]})});
    return call("/", {call("covariance", x), deviations});
  }
  if (name == "crosses_above") return call("and", {before(call("<=", x)), call(">", x)});
  if (name == "crosses_below") return spelt_out(call("crosses_above", {x[1], x[0]}));
  return term;
}

class Evaluation {
 public:
  Evaluation(int n, int n2, const std::vector<Chart>& charts) : n_(n), n2_(n2), charts_(&charts) {}

  Lines lines(const Term& written) const {
    const Term term = spelt_out(written);
    std::vector<Lines> arguments;
    arguments.reserve(term.arguments.size());
    for (const Term& argument : term.arguments) arguments.push_back(lines(argument));
    Lines result;
    for (std::size_t stock = 0; stock < charts_->size(); ++stock) {
      Lines own;
      for (const Lines& argument : arguments) own.push_back(argument[stock]);
      const Line line = arguments.empty()                     ? value(term, (*charts_)[stock])
                        : across_stocks().contains(term.name) ? across(term, own[0], arguments[0])
                                                              : function(term, own);
      result.push_back(remembered([line](int t) {
        const double x = line(t);
        return defined(x) ? x : kUndefined;
      }));
    }
    return result;
  }

 private:
  Line value(const Term& term, const Chart& chart) const {
    const std::string& name = term.name;
    if (name.empty() || name == "n" || name == "n2") return [x = constant(term)](int) { return x; };
    if (name == "open") return line_of(chart, &market::Bar::open);
    if (name == "high") return line_of(chart, &market::Bar::high);
    if (name == "low") return line_of(chart, &market::Bar::low);
    if (name == "close") return line_of(chart, &market::Bar::close);
    if (name == "volume") return line_of(chart, &market::Bar::volume);
    return [&chart, name](int t) {
      const auto& signals = chart[t - 1].signals;
      return chart[t - 1].priced && signals.contains(name) ? signals.at(name) : kUndefined;
    };
  }

  static Line across(const Term& term, const Line& own, const Lines& stocks) {
    return [own, stocks, &compute = across_stocks().at(term.name)](int t) {
      Vector all;
      for (const Line& stock : stocks) {
        if (defined(stock(t))) all.push_back(stock(t));
      }
      return defined(own(t)) ? compute(own(t), all) : kUndefined;
    };
  }

  Line function(const Term& term, const Lines& x) const {
    const std::string& name = term.name;
    if (name == "?") return [x](int t) { return defined(x[0](t)) ? x[x[0](t) != 0 ? 1 : 2](t) : kUndefined; };
    if (by_value().contains(name)) {
      return [x, &compute = by_value().at(name)](int t) {
        Vector values;
        for (const Line& argument : x) values.push_back(argument(t));
        return std::ranges::all_of(values, defined) ? compute(values) : kUndefined;
      };
    }
    const int d = static_cast<int>(constant(term.arguments.back()));
    if (name == "delay") return [x, d](int t) { return x[0](t - d); };
    if (name == "ema") return ema(x[0], d);
    if (name != "covariance") return moving(x[0], d, of_a_window().at(name));
    return [x, d](int t) {
      const Vector a = window(x[0], t, d);
      const Vector b = window(x[1], t, d);
      if (!defined(sum(a) + sum(b))) return kUndefined;
      return stddev(a) == 0 || stddev(b) == 0 ? 0 : covariance(a, b);
    };
  }

  double constant(const Term& term) const {
    if (term.name.empty()) return term.number;
    if (term.name == "n") return n_;
    if (term.name == "n2") return n2_;
    Vector x;
    for (const Term& argument : term.arguments) x.push_back(constant(argument));
    return term.name == "?" ? x[x[0] != 0 ? 1 : 2] : by_value().at(term.name)(x);
  }

  int n_;
  int n2_;
  const std::vector<Chart>* charts_;
};

}  // namespace

std::vector<Line> formula_lines(const Term& formula, int n, int n2, const std::vector<Chart>& charts) {
  return Evaluation(n, n2, charts).lines(formula);
}

Vector demeaned(Vector x) {
  const double middle = mean(x);
  for (double& value : x) value = difference(value, middle);
  return x;
}

}  // namespace indaba::reference
