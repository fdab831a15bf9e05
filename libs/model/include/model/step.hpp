#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "market/time.hpp"

namespace indaba::model {

enum class StepKind { bar, flatten, daily };

/// The intraday book is empty overnight, and the daily book is held from close to close.
enum class Book { intraday, daily };

constexpr Book book_of(StepKind kind) { return kind == StepKind::daily ? Book::daily : Book::intraday; }

constexpr std::string_view name_of(StepKind kind) {
  return kind == StepKind::bar ? "bar" : kind == StepKind::flatten ? "flatten" : "daily";
}

constexpr std::optional<StepKind> step_kind_named(std::string_view name) {
  for (const auto kind : {StepKind::bar, StepKind::flatten, StepKind::daily}) {
    if (name_of(kind) == name) return kind;
  }
  return std::nullopt;
}

/// Fractions of wealth.
struct Cost {
  double direct = 0;
  double spread = 0;
  double impact = 0;

  double total() const { return direct + spread + impact; }
};

/// One step's books and its decision. `bar` and `flatten` belong to the intraday book, `daily` to the other.
struct Step {
  StepKind kind = StepKind::bar;
  market::Timestamp time;
  std::chrono::seconds utc_offset{};
  double gross = 0;
  Cost cost;
  double net = 0;
  double wealth = 1;
  double wealth_net = 1;
  double cash_index = 1;
  double look_ahead = 0;            ///< Cannot be earned; kept to compare with the paper's code.
  std::span<const double> weights;  ///< The new portfolio: the members, then cash.

  /// On the exchange's calendar.
  market::Date date() const { return std::chrono::floor<std::chrono::days>(time + utc_offset); }
};

}  // namespace indaba::model
