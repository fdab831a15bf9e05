#pragma once

#include <array>
#include <compare>
#include <cstdint>

namespace indaba::formula {

/// What the evaluator can compute. The language's other functions are made of these.
enum class Operation : std::uint8_t {
  constant,
  input,

  // By value.
  negate,
  abs,
  sign,
  log,
  exp,
  sqrt,
  logical_not,
  add,
  subtract,
  multiply,
  divide,
  power,
  min,
  max,
  less,
  at_most,
  equal,
  logical_and,
  logical_or,
  choose,

  // Across stocks.
  rank,
  total_across,
  mean_across,
  root_mean_square_across,

  // Through time.
  delay,
  sum,
  mean_from_sum,  ///< Of (x, its sum).
  product,
  ema,
  decay_linear,
  stddev,
  comoment,  ///< The sample covariance, whatever the deviations.
  ts_min,
  ts_max,
  place_of,  ///< Of (x, a value in its window).
  ts_rank,
};

constexpr bool is_by_value(Operation operation) {
  return operation >= Operation::negate && operation <= Operation::choose;
}

using NodeId = std::uint32_t;

/// One series: a value for each stock at each bar.
struct Node {
  Operation operation = Operation::constant;
  std::uint8_t arity = 0;
  std::array<NodeId, 3> operands{};
  int window = 0;
  std::uint32_t input = 0;     ///< Of an input: its place among the bar's fields and then the signals used.
  std::uint64_t constant = 0;  ///< Of a constant: its bits, so that the undefined one equals itself.

  auto operator<=>(const Node&) const = default;
};

/// Open, high, low, close and volume.
inline constexpr std::uint32_t kBarFields = 5;

}  // namespace indaba::formula
