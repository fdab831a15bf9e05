#pragma once

#include <string>
#include <vector>

#include "bar_repair.hpp"
#include "market/events.hpp"
#include "reporter.hpp"
#include "stock_past.hpp"

namespace indaba::mend {

/// Judges each observation's prices against its stock's past.
class Mender {
 public:
  /// What the references refer to must outlive the mender.
  Mender(const market::Calendar& calendar, std::vector<StockPast>& pasts, Reporter& reporter, Units units,
         int days_a_bar);

  void turn_to(market::Date date);
  /// Takes the last closes from an event, so that they are the same with or without a restart.
  void absorb(const std::vector<market::StockBar>& stock_bars);
  /// After a restart, when it is not known how long the stocks have been silent.
  void take_all_as_traded();

  /// Whether the observation is a duplicate or a filler. Throws if it contradicts the one before.
  bool drops(const market::Observation& observation, const Origin& origin);
  /// Repairs the prices. The close of one within trading hours becomes the stock's last trusted close.
  void mend(market::Observation& observation, const Origin& origin, bool within_hours);
  void warn_of_stopped_stocks();

 private:
  struct Reported {
    market::Timestamp time = market::Timestamp::min();
    market::Bar bar;
    std::string file;
    const char* file_as_given = nullptr;  // Only compared, to spare a copy for each row.
    std::uint64_t line = 0;
  };
  struct Stock {
    market::Date last_traded;
    int last_traded_turn = 0;
    bool reported_stopped = false;
    Reported last_bar;
    Reported last_daily;
  };

  [[noreturn]] void refuse_conflict(const market::Observation& observation, const Origin& origin,
                                    const Reported& last) const;
  void trust(const market::Observation& observation, const Origin& origin);
  void warn_of_jump(const market::Observation& observation, const Origin& origin);
  void mark_traded(Stock& stock) const;
  int days_missed(std::size_t stock) const;

  const market::Calendar* calendar_;
  std::vector<StockPast>* pasts_;
  Reporter* reporter_;
  Units units_;
  bool counts_by_calendar_;  // Or else by the days that have data.
  std::vector<Stock> stocks_;
  market::Date today_ = market::Date::min();
  int turns_ = 0;
};

}  // namespace indaba::mend
