#pragma once

#include <memory>
#include <string>
#include <vector>

#include "market/assembler.hpp"
#include "mend/findings.hpp"
#include "mend/origin.hpp"
#include "mend/policy.hpp"

namespace indaba::mend {

class DayCheck;
class Mender;

/// Mends observations, from their past alone, and assembles them into events. Files and live feeds share it,
/// so they get the same care. The verbs are those of market::Assembler.
class StreamBuilder {
 public:
  /// `symbols` are the stream's. The calendar must outlive the builder. The caller emits StreamStart and
  /// StreamEnd.
  StreamBuilder(const market::Calendar& calendar, market::BarGrid grid, std::vector<std::string> symbols,
                market::CashRate cash, Policy policy = {});
  StreamBuilder(StreamBuilder&&) noexcept;
  StreamBuilder& operator=(StreamBuilder&&) noexcept;
  ~StreamBuilder();

  /// `place` is the `file:line` that declares it, for the error if its dividend is not below the price.
  void announce(const market::CorporateAction& action, std::string place = {});
  void set_warm_up(bool warm_up) { assembler_.set_warm_up(warm_up); }
  void set_cash_rate(market::CashRate cash) { assembler_.set_cash_rate(std::move(cash)); }

  /// Returns false, and notes why in the findings, for an observation that enters no bar. Throws InputError
  /// for a price that is not finite and positive, or a bar that contradicts the one before it for the same
  /// time; the builder can be used on after that.
  bool add(const market::Observation& observation, std::vector<market::Event>& out,
           const Origin& origin = {});
  void advance_to(market::Timestamp time, std::vector<market::Event>& out);
  void close_day(std::vector<market::Event>& out);
  void resume_after(const market::Event& event);

  /// Warns, once a silence, of each stock that has long had no bar. Call it at the data's end, or daily.
  void warn_of_stopped_stocks();

  market::Timestamp emitted_until() const { return assembler_.emitted_until(); }
  bool day_is_open() const { return assembler_.day_is_open(); }

  const std::vector<std::string>& symbols() const;
  const Findings& findings() const;
  /// `listener` is called from within `add`, `close_day` and `warn_of_stopped_stocks`, once for each finding.
  void listen(Findings::Listener listener);

 private:
  bool refuse(Problem problem, const market::Observation& observation, const Origin& origin,
              std::string_view detail);

  const market::Calendar* calendar_;
  std::unique_ptr<Mender> mender_;
  std::unique_ptr<DayCheck> days_;
  market::Assembler assembler_;
  std::optional<market::Session> session_;  // Of the latest observation.
};

}  // namespace indaba::mend
