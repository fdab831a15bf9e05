#include "vocabulary.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "formula/bounds.hpp"

namespace indaba::formula {
namespace {

using Op = Operation;

template <Op kOperation>
Operand of_one(Builder& make, Call call) {
  return make(kOperation, {call.x[0]}, call.d);
}

template <Op kOperation>
Operand of_two(Builder& make, Call call) {
  return make(kOperation, {call.x[0], call.x[1]});
}

template <Op kOperation>
Operand of_two_swapped(Builder& make, Call call) {
  return make(kOperation, {call.x[1], call.x[0]});
}

Operand not_equal(Builder& make, Call call) { return make(Op::logical_not, {of_two<Op::equal>(make, call)}); }

Operand choice(Builder& make, Call call) { return make(Op::choose, {call.x[0], call.x[1], call.x[2]}); }

// The usual exponents have operations that are many times quicker.
Operand raised(Builder& make, const Operand& x, const Operand& exponent) {
  if (!exponent.node && exponent.number == 2) return make(Op::multiply, {x, x});
  if (!exponent.node && exponent.number == 0.5) return make(Op::sqrt, {x});
  return make(Op::power, {x, exponent});
}

Operand power(Builder& make, Call call) { return raised(make, call.x[0], call.x[1]); }

Operand signed_power(Builder& make, Call call) {
  return make(Op::multiply,
              {make(Op::sign, {call.x[0]}), raised(make, make(Op::abs, {call.x[0]}), call.x[1])});
}

Operand demean(Builder& make, Call call) {
  return make(Op::subtract, {call.x[0], make(Op::mean_across, {call.x[0]})});
}

Operand zscore(Builder& make, Call call) {
  const Operand demeaned = demean(make, call);
  return make(Op::divide, {demeaned, make(Op::root_mean_square_across, {demeaned})});
}

Operand scale(Builder& make, Call call) {
  const Operand scaled = call.x.size() == 1 ? call.x[0] : make(Op::multiply, {call.x[1], call.x[0]});
  return make(Op::divide, {scaled, make(Op::total_across, {make(Op::abs, {call.x[0]})})});
}

Operand delta(Builder& make, Call call) {
  return make(Op::subtract, {call.x[0], of_one<Op::delay>(make, call)});
}

Operand sma(Builder& make, Call call) {
  return make(Op::mean_from_sum, {call.x[0], of_one<Op::sum>(make, call)}, call.d);
}

template <Op kExtreme>
Operand place_of_extreme(Builder& make, Call call) {
  return make(Op::place_of, {call.x[0], of_one<kExtreme>(make, call)}, call.d);
}

template <Op kJoin>
Operand of_deviations(Builder& make, Call call) {
  return make(kJoin, {make(Op::stddev, {call.x[0]}, call.d), make(Op::stddev, {call.x[1]}, call.d)});
}

Operand comoment(Builder& make, Call call) { return make(Op::comoment, {call.x[0], call.x[1]}, call.d); }

Operand covariance(Builder& make, Call call) {
  return make(Op::multiply, {of_deviations<Op::logical_and>(make, call), comoment(make, call)});
}

Operand correlation(Builder& make, Call call) {
  return make(Op::divide, {comoment(make, call), of_deviations<Op::multiply>(make, call)});
}

Operand crossing(Builder& make, const Operand& riser, const Operand& line) {
  const Operand under = make(Op::at_most, {riser, line});
  return make(Op::logical_and, {make(Op::delay, {under}, 1), make(Op::logical_not, {under})});
}

Operand crosses_above(Builder& make, Call call) { return crossing(make, call.x[0], call.x[1]); }
Operand crosses_below(Builder& make, Call call) { return crossing(make, call.x[1], call.x[0]); }

constexpr Definition kOperators[]{
    {"?", "", 3, choice},
    {"or", "", 2, of_two<Op::logical_or>},
    {"||", "", 2, of_two<Op::logical_or>},
    {"and", "", 2, of_two<Op::logical_and>},
    {"&&", "", 2, of_two<Op::logical_and>},
    {"not", "", 1, of_one<Op::logical_not>},
    {"!", "", 1, of_one<Op::logical_not>},
    {"<", "", 2, of_two<Op::less>},
    {"<=", "", 2, of_two<Op::at_most>},
    {">", "", 2, of_two_swapped<Op::less>},
    {">=", "", 2, of_two_swapped<Op::at_most>},
    {"==", "", 2, of_two<Op::equal>},
    {"!=", "", 2, not_equal},
    {"+", "", 2, of_two<Op::add>},
    {"-", "", 2, of_two<Op::subtract>},
    {"*", "", 2, of_two<Op::multiply>},
    {"/", "", 2, of_two<Op::divide>},
    {"-", "", 1, of_one<Op::negate>},
    {"^", "", 2, power},
};

constexpr Definition kFunctions[]{
    {"abs", "x", 1, of_one<Op::abs>},
    {"sign", "x", 1, of_one<Op::sign>},
    {"log", "x", 1, of_one<Op::log>},
    {"exp", "x", 1, of_one<Op::exp>},
    {"sqrt", "x", 1, of_one<Op::sqrt>},
    {"min", "a, b", 2, of_two<Op::min>},
    {"max", "a, b", 2, of_two<Op::max>},
    {"signedpower", "x, p", 2, signed_power},

    {"rank", "x", 1, of_one<Op::rank>},
    {"demean", "x", 1, demean},
    {"zscore", "x", 1, zscore},
    {"scale", "x", 1, scale},
    {"scale", "x, a", 2, scale},

    {"delay", "x, d", 2, of_one<Op::delay>, 1},
    {"delta", "x, d", 2, delta, 1},
    {"sum", "x, d", 2, of_one<Op::sum>, 1},
    {"product", "x, d", 2, of_one<Op::product>, 1},
    {"sma", "x, d", 2, sma, 1},
    {"ema", "x, d", 2, of_one<Op::ema>, 1},
    {"decay_linear", "x, d", 2, of_one<Op::decay_linear>, 1},
    {"stddev", "x, d", 2, of_one<Op::stddev>, 2},
    {"ts_min", "x, d", 2, of_one<Op::ts_min>, 1},
    {"ts_max", "x, d", 2, of_one<Op::ts_max>, 1},
    {"ts_argmin", "x, d", 2, place_of_extreme<Op::ts_min>, 1},
    {"ts_argmax", "x, d", 2, place_of_extreme<Op::ts_max>, 1},
    {"ts_rank", "x, d", 2, of_one<Op::ts_rank>, 1},
    {"covariance", "x, y, d", 3, covariance, 2},
    {"correlation", "x, y, d", 3, correlation, 2},
    {"crosses_above", "a, b", 2, crosses_above},
    {"crosses_below", "a, b", 2, crosses_below},
};

constexpr std::string_view kFields[kBarFields]{"open", "high", "low", "close", "volume"};

}  // namespace

const Definition* find_definition(std::string_view word, std::size_t arguments) {
  for (const auto table :
       {std::span<const Definition>{kOperators}, std::span<const Definition>{kFunctions}}) {
    for (const auto& definition : table) {
      if (definition.word == word && definition.arguments == arguments) return &definition;
    }
  }
  return nullptr;
}

std::string usage_of(std::string_view word) {
  std::string usage;
  for (const auto& function : kFunctions) {
    if (function.word != word) continue;
    usage += fmt::format("{}{}({})", usage.empty() ? "" : " or ", word, function.parameters);
  }
  return usage;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names;
  for (const auto& function : kFunctions) names.emplace_back(function.word);
  return names;
}

std::optional<int> adv_window(std::string_view name) {
  if (!name.starts_with("adv") || name.size() == 3) return std::nullopt;
  int window = 0;
  for (const char digit : name.substr(3)) {
    if (digit < '0' || digit > '9') return std::nullopt;
    window = std::min(window * 10 + (digit - '0'), kMaxWindow + 1);
  }
  return window;
}

std::optional<Operand> build_bar_value(Builder& builder, std::string_view name) {
  if (const auto* field = std::ranges::find(kFields, name); field != std::end(kFields)) {
    return builder.field(static_cast<std::uint32_t>(field - kFields));
  }
  const auto value = [&](std::string_view field) { return *build_bar_value(builder, field); };
  if (name == "returns") {
    const Operand close = value("close");
    return builder(Op::subtract, {builder(Op::divide, {close, builder(Op::delay, {close}, 1)}), 1});
  }
  if (const auto window = adv_window(name)) {
    const Operand traded = builder(Op::multiply, {value("close"), value("volume")});
    return sma(builder, {{&traded, 1}, *window});
  }
  return std::nullopt;
}

const std::vector<std::string>& value_names() {
  static const std::vector<std::string> kNames{"close",   "open",  "high", "low", "volume",
                                               "returns", "adv20", "n",    "n2"};
  return kNames;
}

}  // namespace indaba::formula
