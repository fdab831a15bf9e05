#pragma once

#include <span>

namespace indaba::model {

/// Why a book of the cost-aware policy is as it is, as of its last step.
struct Outlook {
  std::span<const double> theta;      ///< By rule: above 0 it is trusted, and below 0 faded.
  std::span<const double> forecasts;  ///< By member: its return over its peers; 0 if it is not ready.
  double cost = 0;                    ///< Of each unit traded.
  double hurdle = 0;                  ///< What a forecast must beat to open a position.
  int steps_until_ready = 0;          ///< Before any stock's risk is known well enough to trade it.
  bool is_closed = false;             ///< The intraday book, overnight.
};

}  // namespace indaba::model
