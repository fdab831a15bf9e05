#pragma once

#include <string>

#include "market/cash_rate.hpp"
#include "market/events.hpp"

namespace indaba::feeds {

/// How the stream's levels relate to the risk-free series. It is stored, so that a restart goes on alike.
struct CashBasis {
  std::string file;  ///< Empty for a constant rate.
  double scale = 1;

  bool operator==(const CashBasis&) const = default;
};

/// The stream's risk-free level. Cash grows by its ratio from one day to the next, so it stays continuous
/// when the series behind it is added, removed or rebased.
class CashIndex {
 public:
  explicit CashIndex(CashBasis basis) : basis_(std::move(basis)) {}

  /// Give it every event of the stream, or all from the last closed day's open.
  void follow(const market::Event& event);
  void set_series(market::CashRate series, std::string file);
  /// Call it before `date` opens. True if the series no longer gave the last open's level, and was rescaled.
  bool align(market::Date date);

  /// 0 if neither the series nor the stream has begun.
  double level_on(market::Date date) const;
  const CashBasis& basis() const { return basis_; }

 private:
  market::CashRate series_;
  std::string file_;
  CashBasis basis_;
  market::CashRate::Level last_open_{{}, 0};
};

}  // namespace indaba::feeds
