#pragma once

#include <span>
#include <vector>

#include "costs.hpp"
#include "kernels.hpp"

namespace indaba::model {

/// The learner's steps on a chosen universe: two books, and the experts' wealth that they share.
/// Quotes are the whole stream's, and every stock of the universe must be priced.
class Trader {
 public:
  Trader(const Settings& settings, const std::vector<std::string>& names, std::vector<market::StockId> ids,
         const Kernels& kernels);

  /// The overnight reset of the experts' wealth.
  void reset_wealth();
  /// Restates the daily run's past, so that a split or a dividend makes neither a signal nor a profit.
  void adjust(const market::Adjustment& adjustment);

  // Each fills in a step's kind, books and weights.
  void bar(std::span<const market::Quote> quotes, Step& step);
  void flatten(std::span<const market::Quote> quotes, Step& step);
  void daily(std::span<const market::Quote> quotes, double cash_return, Step& step);

  bool holds_intraday_run() const { return intraday_.run.bar > 0; }
  const Population& population() const { return population_; }
  std::vector<double> expert_wealth() const;
  std::span<const double> intraday_weights() const { return intraday_.weights; }
  std::span<const double> daily_weights() const { return daily_.weights; }
  int longest_run() const { return longest_run_; }

  void archive(base::Archive& state);

 private:
  struct Book {
    explicit Book(const Population& population);
    void archive(base::Archive& state) { state(run, closes, weights); }

    Run run;
    std::vector<double> closes;
    std::vector<double> weights;  // The stocks, then cash.
  };

  double settle(Book& book, std::span<const market::Quote> quotes, double cash_return);
  double decide(Book& book);
  double profit_of(const Book& book) const;
  void compound(Step& step);

  const Kernels* kernels_;
  std::vector<market::StockId> ids_;
  Population population_;

  Book intraday_;
  Book daily_;
  std::vector<Block> expert_wealth_;
  IntradayVariance intraday_variance_;
  DailyVariance daily_variance_;
  double wealth_ = 1;
  double wealth_net_ = 1;
  int longest_run_ = 0;

  // The step in hand.
  std::vector<BarLanes> bar_;
  std::vector<double> returns_;
  std::vector<double> excess_returns_;
  std::vector<double> weights_before_;
  Workspace work_;
};

}  // namespace indaba::model
