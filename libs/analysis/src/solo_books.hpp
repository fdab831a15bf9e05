#pragma once

#include <map>
#include <span>
#include <vector>

#include "analysis/rules_alone.hpp"
#include "market/events.hpp"
#include "model/step.hpp"

namespace indaba::analysis {

/// Trades every rule's opinions apart from the others'. An order waits for the open of the stock's next bar
/// with a trade, and the intraday book is closed at the official close.
class SoloBooks {
 public:
  explicit SoloBooks(std::size_t days) : days_(days) {}

  /// What follows belongs to that day of the run.
  void begin_day(std::size_t day, double cash_return, double cost_per_unit);
  void take(const market::Event& event);
  /// `opinions` are by member, and then by rule.
  void aim(model::Book book, std::span<const market::StockId> members, const std::vector<std::string>& rules,
           std::span<const double> opinions);

  const std::vector<SoloRecord>& records() const { return records_; }

 private:
  /// Of one stock in one book. Weights follow the records.
  struct Position {
    std::vector<double> held;
    std::vector<double> wanted;
  };
  using Positions = std::map<market::StockId, Position>;

  void open_day(const market::DayOpen& open);
  void close_day(const market::DayClose& close);
  void follow(const std::vector<std::string>& rules);
  /// Books the profit from the last price to the bar's close, trading at its open.
  void book_bar(Position& position, double last_price, const market::StockBar& stock_bar);
  void book_move(std::span<const double> weights, double change);
  void book_trade(std::size_t rule, double weight);

  std::size_t days_;
  std::size_t day_ = 0;
  double cash_return_ = 0;
  double cost_per_unit_ = 0;

  std::vector<SoloRecord> records_;
  std::vector<std::string> rules_;
  std::vector<std::size_t> record_of_rule_;

  Positions intraday_;
  Positions daily_;
  std::vector<double> bar_closes_;  // By StockId, as are the next.
  std::vector<double> day_closes_;
};

}  // namespace indaba::analysis
