#pragma once

#include <span>
#include <vector>

#include "base/archive.hpp"
#include "market/events.hpp"

namespace indaba::market {

/// The first step that may use a value from outside.
struct KnownFrom {
  Timestamp time;
  bool after_bars = false;  ///< Of the steps at that very time, only the day's close.

  auto operator<=>(const KnownFrom&) const = default;
};

/// What a file or a feed says of one signal of one stock.
struct SignalReport {
  KnownFrom known;
  SignalValue signal;
};

/// Holds signals from outside back until they are known, and then puts them into the stream. Files and live
/// feeds share it, so the same reports make the same events.
class SignalBoard {
 public:
  explicit SignalBoard(std::size_t columns = 0) : columns_(columns) {}

  /// In any order. Of two for the same moment, the one given later counts. One that is older than the value
  /// in force changes nothing.
  void add(std::vector<SignalReport> reports);
  /// Forgets every report, though not what the stream has been told, so that they can be given anew.
  void clear();

  /// Gives a slice or a close the values that have changed by its time. Any other event is left as it is.
  void stamp(Event& event);

 private:
  struct Cell {
    KnownFrom known{Timestamp::min()};
    double value = 0;
    std::optional<double> published;
  };

  std::vector<SignalValue> changes_by(KnownFrom step);

  std::size_t columns_;
  std::vector<SignalReport> waiting_;  // The earliest last.
  std::vector<Cell> cells_;            // By stock, then by column.
};

/// Each stock's latest values of some signals, as the stream has told them.
class LatestSignals {
 public:
  explicit LatestSignals(std::vector<std::string> names) : names_(std::move(names)) {}

  void apply(const Event& event);

  const std::vector<std::string>& names() const { return names_; }
  /// For each stock in turn, a value for each name: NaN until the first is known.
  std::span<const double> values() const { return values_; }

  void archive(base::Archive& state) { state(places_, values_); }

 private:
  std::vector<std::string> names_;
  std::vector<std::size_t> places_;  // Of each of the stream's signals among the names, or past their end.
  std::vector<double> values_;
};

}  // namespace indaba::market
