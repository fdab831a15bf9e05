#pragma once

#include <optional>
#include <string>
#include <vector>

#include "market/calendar.hpp"
#include "market/events.hpp"
#include "mend/findings.hpp"
#include "mend/origin.hpp"

namespace indaba::mend {

/// Judges each observation against its stock's past, and keeps the record of what it found.
class Mender {
 public:
  Mender(const market::Calendar& calendar, std::vector<std::string> symbols, bool strict, std::size_t kept);

  void announce(const market::CorporateAction& action, std::string place);
  /// Moves on to a trading day, and brings the last closes into line with the actions due by then. Throws
  /// InputError for a dividend from a file that would leave nothing of the price.
  void turn_to(market::Date date);
  void resume_after(const market::Event& event);

  /// Whether the observation is a duplicate or a filler. Throws if it contradicts the one before.
  bool drops(const market::Observation& observation, const Origin& origin);
  /// Repairs the prices. The close of one within trading hours becomes the stock's last trusted close.
  void mend(market::Observation& observation, const Origin& origin, bool within_hours);
  void warn_of_stopped_stocks();

  /// Records a finding, or throws if it is a repair and repairs are forbidden.
  void report(Problem problem, const market::Observation& observation, const Origin& origin,
              std::string_view detail);

  Findings& findings() { return findings_; }
  const std::vector<std::string>& symbols() const { return symbols_; }

 private:
  struct Reported {
    market::Timestamp time = market::Timestamp::min();
    market::Bar bar;
  };
  struct Announced {
    market::CorporateAction action;
    std::string place;
  };
  struct Stock {
    double last_close = 0;
    double split_since_close = 1;
    market::Date last_traded;
    bool reported_stopped = false;
    Reported last_bar;
    Reported last_daily;
  };

  void apply(const Announced& announced);
  void trust(const market::Observation& observation, const Origin& origin);
  void warn_of_jump(const market::Observation& observation, const Origin& origin);
  void absorb(const std::vector<market::Quote>& quotes);
  int days_missed(const Stock& stock) const;
  Finding describe(Problem problem, const market::Observation& observation, const Origin& origin,
                   std::string_view detail) const;

  const market::Calendar* calendar_;
  std::vector<std::string> symbols_;
  bool strict_;
  Findings findings_;
  std::vector<Stock> stocks_;
  std::vector<Announced> actions_;  // Not yet in effect.
  market::Date today_ = market::Date::min();
};

}  // namespace indaba::mend
