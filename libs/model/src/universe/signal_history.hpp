#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "base/archive.hpp"
#include "market/signal_board.hpp"

namespace indaba::model {

/// Every stock's signals from outside: as they are now, and as they were at each close of a DailyHistory, so
/// that a replayed bar sees only what was known at that bar. Rows are as market::LatestSignals gives them.
class SignalHistory {
 public:
  SignalHistory(std::vector<std::string> names, std::size_t most_days)
      : latest_(std::move(names)), days_(latest_.names().empty() ? 1 : most_days) {}

  void apply(const market::Event& event);

  std::span<const double> latest() const { return latest_.values(); }
  /// The oldest day is 0.
  std::span<const double> day(std::size_t index) const {
    return days_[(days_added_ - std::min(days_added_, days_.size()) + index) % days_.size()];
  }

  void archive(base::Archive& state) { state(latest_, days_added_, days_); }

 private:
  market::LatestSignals latest_;
  std::vector<std::vector<double>> days_;  // A ring.
  std::size_t days_added_ = 0;
};

}  // namespace indaba::model
