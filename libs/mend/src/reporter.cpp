#include "reporter.hpp"

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::mend {

Reporter::Reporter(const market::Calendar& calendar, std::vector<std::string> symbols,
                   const MendingRules& rules)
    : calendar_(&calendar),
      symbols_(std::move(symbols)),
      strict_(rules.strict),
      findings_(rules.kept_of_each_kind) {}

void Reporter::report(Problem problem, const market::Observation& observation, const Origin& origin,
                      std::string_view detail) {
  if (strict_ && info(problem).is_repair) {
    throw InputError(fmt::format("{} (a repair, which --strict or data.strict forbids){}",
                                 describe(problem, observation, origin, detail).message(),
                                 problem == Problem::exchange_shut ? "; is market.calendar right?" : ""));
  }
  findings_.note(problem, [&] { return describe(problem, observation, origin, detail); });
}

void Reporter::warn(Problem problem, market::StockId stock, market::Date date, std::string_view detail) {
  findings_.note(problem, [&] {
    return Finding{problem, symbols_[stock], market::format_date(date), "", std::string{detail}};
  });
}

Finding Reporter::describe(Problem problem, const market::Observation& observation, const Origin& origin,
                           std::string_view detail) const {
  const auto& zone = calendar_->zone();
  const bool daily = observation.kind == market::Observation::Kind::daily;
  return {problem, symbols_[observation.stock],
          daily ? market::format_date(zone.date_at(observation.time)) : zone.format(observation.time),
          origin.file.empty() ? "" : fmt::format("{}:{}", origin.file, origin.line), std::string{detail}};
}

}  // namespace indaba::mend
