#pragma once

#include <string>
#include <vector>

#include "market/calendar.hpp"
#include "market/observation.hpp"
#include "mend/findings.hpp"
#include "mend/mending_rules.hpp"
#include "mend/origin.hpp"

namespace indaba::mend {

/// Words what is found, and keeps the record of it.
class Reporter {
 public:
  /// The calendar must outlive the reporter.
  Reporter(const market::Calendar& calendar, std::vector<std::string> symbols, const MendingRules& rules);

  /// Records a finding, or throws InputError if it is a repair and repairs are forbidden.
  void report(Problem problem, const market::Observation& observation, const Origin& origin,
              std::string_view detail);
  /// For what no one row is at fault for.
  void warn(Problem problem, market::StockId stock, market::Date date, std::string_view detail);

  Finding describe(Problem problem, const market::Observation& observation, const Origin& origin,
                   std::string_view detail) const;

  Findings& findings() { return findings_; }
  const std::vector<std::string>& symbols() const { return symbols_; }

 private:
  const market::Calendar* calendar_;
  std::vector<std::string> symbols_;
  bool strict_;
  Findings findings_;
};

}  // namespace indaba::mend
