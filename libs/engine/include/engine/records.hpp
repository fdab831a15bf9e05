#pragma once

// What the paper account reports. Money is in the data's price unit.

#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "market/observation.hpp"

namespace indaba::engine {

/// Takes `quantity * price + fees` from cash.
struct Fill {
  market::Timestamp time;  ///< The end of the bar it traded in.
  std::chrono::seconds utc_offset{};
  market::StockId stock = 0;
  std::int64_t quantity = 0;  ///< Negative for a sale.
  double price = 0;           ///< With half the spread and the impact in it.
  double fees = 0;            ///< Commission and tax.

  bool operator==(const Fill&) const = default;
};

/// The account at the latest prices, and the running totals that set it apart from the model.
struct Statement {
  static constexpr std::size_t kArchivedBytes = 104;

  double cash = 0;
  double equity = 0;
  double exposure = 0;  ///< The value of longs plus that of shorts.
  double turnover = 0;  ///< The value of all fills.

  // Paid.
  double spread = 0;
  double commission = 0;
  double impact = 0;
  double tax = 0;
  double borrowing = 0;

  // Received, or paid if negative.
  double interest = 0;
  double dividends = 0;  ///< With cash for the fractions of a share that splits leave.

  double deposits = 0;  ///< Less withdrawals.
  /// The first capital, scaled by each deposit and withdrawal as the equity was, so that neither is a return.
  double capital = 0;

  /// From 1.
  double wealth() const { return equity / capital; }
  /// All that moved cash other than fills, deposits and withdrawals.
  double other() const { return interest + dividends - borrowing; }
  bool operator==(const Statement&) const = default;
};

struct Position {
  static constexpr std::size_t kArchivedBytes = 16;

  std::int64_t shares = 0;
  double price = 0;  ///< The last close; 0 before the first.

  double value() const { return static_cast<double>(shares) * price; }
  bool operator==(const Position&) const = default;
};

/// One that the market gives no chance to close. It stays at its last price.
struct StuckPosition {
  market::StockId stock = 0;
  Position position;
  int idle_days = 0;
};

/// One sentence, with the way to settle it.
std::string describe(const StuckPosition& stuck, std::span<const std::string> symbols);

enum class State : std::uint8_t {
  trading,
  halted,      ///< By the operator: it keeps what it holds.
  flattening,  ///< By the operator: it closes what it holds, and then stays out.
  loss_limit,  ///< The same, by the limit on the day's loss, which lifts by itself.
};

/// As the enumerator is spelled.
std::string_view name_of(State state);
/// Why the account is not trading, as a phrase; empty if it is.
std::string_view reason_for(State state);

/// A risk limit that took effect. Each kind is given at most once a day.
struct Notice {
  enum class Kind : std::uint8_t { gross_exposure, stock_weight, daily_loss, stale_data };

  Kind kind = Kind::gross_exposure;
  market::StockId stock = 0;  ///< For stock_weight and stale_data.
  double value = 0;           ///< What broke the limit: a percentage, or a number of bars.
};

/// As the enumerator is spelled.
std::string_view name_of(Notice::Kind kind);
/// One sentence for the log. `symbols` are the stream's.
std::string describe(const Notice& notice, std::span<const std::string> symbols);

}  // namespace indaba::engine
