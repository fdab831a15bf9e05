#pragma once

#include <memory>
#include <string>
#include <vector>

#include "market/calendar.hpp"
#include "market/cash_rate.hpp"
#include "market/events.hpp"
#include "mend/findings.hpp"
#include "mend/mending_rules.hpp"
#include "mend/origin.hpp"

namespace indaba::mend {

/// Mends observations, from their past alone, and assembles them into events. Files and live feeds share it,
/// so they get the same care. The verbs are those of market::Assembler.
class StreamBuilder {
 public:
  /// `symbols` are the stream's. The calendar must outlive the builder. The caller emits StreamStart and
  /// StreamEnd.
  StreamBuilder(const market::Calendar& calendar, market::BarGrid grid, std::vector<std::string> symbols,
                market::CashRate cash, const MendingRules& rules = {});
  StreamBuilder(StreamBuilder&&) noexcept;
  StreamBuilder& operator=(StreamBuilder&&) noexcept;
  ~StreamBuilder();

  /// It takes effect at the first open on or after its ex-date, unless the stock's first prices from then on
  /// do not show it. One whose day has opened is ignored.
  void announce(const market::CorporateAction& action, ActionOrigin origin = {});
  void set_warm_up(bool warm_up);
  void set_cash_rate(market::CashRate cash);

  /// Returns false, and notes why in the findings, for an observation that enters no bar. Throws InputError
  /// for a price that is not finite and positive, or a bar that contradicts the one before it for the same
  /// time; the builder can be used on after that.
  bool add(const market::Observation& observation, std::vector<market::Event>& out,
           const Origin& origin = {});
  void advance_to(market::Timestamp time, std::vector<market::Event>& out);
  void close_day(std::vector<market::Event>& out);
  void resume_after(const market::Event& event);
  /// What the next prices will be judged by, but the last day's events do not hold: short text, and mostly
  /// empty. Store it with the events. After a restart, `recall` it once those have been resumed after.
  std::string memory() const;
  void recall(std::string_view memory);

  /// Warns, once a silence, of each stock that has long had no bar. Call it at the data's end, or daily.
  void warn_of_stopped_stocks();

  market::Timestamp emitted_until() const;
  bool day_is_open() const;

  const std::vector<std::string>& symbols() const;
  const Findings& findings() const;
  /// `listener` is called from within `add`, `close_day` and `warn_of_stopped_stocks`, once for each finding.
  void listen(Findings::Listener listener);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace indaba::mend
