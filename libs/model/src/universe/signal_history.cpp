#include "universe/signal_history.hpp"

#include <limits>

namespace indaba::model {

void SignalHistory::apply(const market::Event& event) {
  latest_.apply(event);
  if (latest().size() != days_.front().size()) {
    for (auto& row : days_) row.resize(latest().size(), std::numeric_limits<double>::quiet_NaN());
  }
  if (std::holds_alternative<market::DayClose>(event)) {
    std::ranges::copy(latest(), days_[days_added_++ % days_.size()].begin());
  }
}

}  // namespace indaba::model
