#include "reference/plain_model.hpp"

#include <memory>

#include "reference/plain_cost_aware.hpp"
#include "reference/plain_membership.hpp"

namespace indaba::reference {
namespace {

/// The daily or the intraday book.
struct Book {
  Book(const Population& population, bool intraday)
      : policy(population, intraday), b(population.stocks + 1) {}

  CostAware policy;
  std::unique_ptr<Run> run;
  std::vector<Weights> controls;  ///< The experts', decided at the last step.
  Weights b;
  Vector sigma;  ///< Of the paper's cost at the last step.
};

/// A stock is flat at its first close until then.
Chart filled_in(Chart chart) {
  const auto first = std::ranges::find_if(chart, &Candle::priced);
  for (auto candle = chart.begin(); first != chart.end() && candle != first; ++candle) {
    candle->bar = market::Bar::flat(first->bar.close);
    candle->priced = true;
  }
  return chart;
}

class PlainModel {
 public:
  PlainModel(const Options& options, const market::StreamStart& stream)
      : population_(options, stream.symbols),
        stream_(stream),
        membership_(options, stream),
        history_(stocks()),
        signals_(stocks()),
        wealth_(population_.experts(), 1),
        intraday_(population_, true),
        daily_(population_, false) {}

  void on(const market::StreamStart& /*start*/) {}
  void on(const market::StreamEnd& /*end*/) {}

  void on(const market::DayOpen& open) {
    membership_.open_day(open);
    first_step_is_past_ = false;
    last_riskfree_level_ = riskfree_level_;
    riskfree_level_ = open.riskfree_level;
    for (const auto& action : open.adjustments) {
      if (action.delisted_at) cash_prices_[action.stock] = *action.delisted_at;
      adjust(history_[action.stock], action);
      daily_.policy.adjust_for(action);
      if (daily_.run) daily_.run->adjust_for(action);
    }
    if (stream_.intraday) std::ranges::fill(wealth_, 1);
    forecasts_.clear();
    if (intraday_.run && intraday_.run->bars() > 20 && !options().cost_aware) {
      for (const Stock stock : intraday_.run->members())
        forecasts_.emplace(stock, last_log_returns(intraday_.run->chart(stock), 60));
    }
    intraday_.run.reset();
  }

  void on(const market::Slice& slice) {
    const auto candles = candles_of(slice);
    if (slice.in_window && is_trading(candles)) bar_step(slice.end, candles);
  }

  void on(const market::DayClose& close) {
    auto candles = candles_of(close);
    const bool trading = is_trading(candles);
    membership_.close_day(candles);
    for (Stock stock = 0; stock < stocks(); ++stock) history_[stock].push_back(candles[stock]);
    if (intraday_.run) flatten_step(close.time, candles);
    // The stream carries a delisted stock's last close; the daily book gets what each share was paid.
    for (const auto& [stock, price] : cash_prices_) candles[stock].bar = market::Bar::flat(price);
    if (trading) daily_step(close.time, candles);
  }

  Results results() const {
    Results results{stream_.symbols, steps_, {}};
    for (const std::size_t expert : ever_active_) {
      const auto& [rule, n1, n2] = population_.strategy_of(expert);
      results.expert_wealth[{rule, population_.cluster_names[population_.cluster_of(expert)], n1, n2}] =
          wealth_[expert];
    }
    return results;
  }

 private:
  const Options& options() const { return population_.options; }
  std::size_t stocks() const { return population_.stocks; }

  std::vector<Candle> candles_of(const auto& event) {
    for (const auto& [stock, column, value] : event.signals) signals_[stock][stream_.signals[column]] = value;
    const auto& stock_bars = event.stock_bars;
    std::vector<Candle> candles;
    candles.reserve(stocks());
    for (Stock stock = 0; stock < stocks(); ++stock)
      candles.push_back(
          {stock_bars[stock].bar, stock_bars[stock].priced(), stock_bars[stock].traded(), signals_[stock]});
    return candles;
  }

  /// Trading can begin only with a day's first step.
  bool is_trading(const std::vector<Candle>& candles) {
    if (!membership_.has_begun() && !first_step_is_past_ && membership_.begins_with(candles))
      first_riskfree_level_ = riskfree_level_;
    first_step_is_past_ = true;
    return membership_.has_begun();
  }

  void bar_step(market::Timestamp time, const std::vector<Candle>& candles) {
    Entry step{"bar", time};
    if (intraday_.run) {
      const Weights r = book_returns(intraday_, candles, 0, step);
      intraday_.policy.learn(intraday_.run->members(), r, candles);
    } else {
      intraday_.policy.begin_day();
      intraday_.run = std::make_unique<Run>(population_, membership_.members());
    }
    intraday_.run->add(candles);
    const int k = intraday_.run->bars();
    intraday_.sigma.assign(stocks(), 0);
    for (const Stock stock : intraday_.run->members()) {
      const bool fitted = k <= 15 && forecasts_.contains(stock);
      intraday_.sigma[stock] = fitted ? forecasts_.at(stock).sigma(k)
                                      : root_mean_square(last_log_returns(intraday_.run->chart(stock), k));
      step.cost_is_fitted |= fitted;
    }
    decide(intraday_, 0, step);
  }

  void flatten_step(market::Timestamp time, const std::vector<Candle>& candles) {
    Entry step{"flatten", time};
    book_returns(intraday_, candles, 0, step);
    step.look_ahead = step.gross;
    step.weights.resize(stocks() + 1);
    step.cost_is_fitted = steps_.back().cost_is_fitted;
    step.cost = options().cost_aware ? cost_of_trading(intraday_.b, step.weights)
                                     : paper_cost(false, intraday_.b, step.weights, intraday_.sigma);
    intraday_.b = step.weights;
    record(step);
  }

  void daily_step(market::Timestamp time, const std::vector<Candle>& candles) {
    Entry step{"daily", time};
    const double cash_return = daily_.run ? return_between(last_riskfree_level_, riskfree_level_) : 0;
    daily_.policy.begin_day();
    const Stocks& members = membership_.members();
    if (daily_.run) {
      const Weights r = book_returns(daily_, candles, cash_return, step);
      daily_.policy.learn(daily_.run->members(), r, candles);
    } else {
      daily_.run = std::make_unique<Run>(population_, members);
    }
    if (daily_.run->members() == members) {
      daily_.run->add(candles);
    } else {
      replay(members);
    }
    daily_.policy.keep_only(members);
    intraday_.policy.keep_only(members);
    daily_.sigma.assign(stocks(), 0);
    for (const Stock stock : members)
      daily_.sigma[stock] = deviation(last_returns(daily_.run->chart(stock), 90));
    decide(daily_, cash_return, step);
  }

  void replay(const Stocks& members) {
    daily_.run = std::make_unique<Run>(population_, members);
    std::vector<Chart> charts;
    charts.reserve(history_.size());
    for (const Chart& chart : history_) charts.push_back(last_bars(filled_in(chart), options().history_days));
    for (std::size_t day = 0; day < charts[0].size(); ++day) {
      std::vector<Candle> candles;
      candles.reserve(charts.size());
      for (const Chart& chart : charts) candles.push_back(chart[day]);
      daily_.run->add(candles);
    }
  }

  /// Parts 1 and 2 of a step. Gives the returns that it booked.
  Weights book_returns(const Book& book, const std::vector<Candle>& candles, double cash_return,
                       Entry& step) {
    Weights r(stocks() + 1);
    r.back() = cash_return;
    for (const Stock stock : book.run->members())
      r[stock] = return_between(book.run->chart(stock).back().bar.close, candles[stock].bar.close);
    step.gross = dot(book.b, r);
    for (std::size_t expert = 0; expert < wealth_.size(); ++expert)
      wealth_[expert] *= std::max(1 + dot(book.controls[expert], r), 0.0);
    return r;
  }

  /// Parts 4 and 5 of a step.
  void decide(Book& book, double cash_return, Entry& step) {
    const Run& run = *book.run;
    book.controls = run.controls();
    if (options().cost_aware) {
      step.weights = book.policy.decide(run, book.controls, book.b);
      step.cost = cost_of_trading(book.b, step.weights);
    } else {
      step.weights = paper_mixture(run, book.controls, wealth_, stocks());
      step.cost = paper_cost(step.kind == "daily", step.weights, book.b, book.sigma);
    }
    book.b = step.weights;
    step.look_ahead = book.b.back() * cash_return;
    for (const Stock stock : run.members())
      step.look_ahead += book.b[stock] * sum(last_returns(run.chart(stock), 1));
    for (std::size_t expert = 0; expert < wealth_.size(); ++expert) {
      if (run.is_active(expert)) ever_active_.insert(expert);
    }
    record(step);
  }

  Charge cost_of_trading(const Weights& from, const Weights& to) const {
    Charge cost;
    for (Stock stock = 0; stock < stocks(); ++stock)
      cost.direct += options().cost_bp * 1e-4 * std::abs(to[stock] - from[stock]);
    return cost;
  }

  void record(Entry step) {
    const Entry last = steps_.empty() ? Entry{} : steps_.back();
    step.wealth = last.wealth * std::max(1 + step.gross, 0.0);
    step.wealth_net = last.wealth_net * std::max(1 + step.gross - step.cost.total(), 0.0);
    step.cash_index = riskfree_level_ / first_riskfree_level_;
    steps_.push_back(std::move(step));
  }

  Population population_;
  market::StreamStart stream_;
  Membership membership_;
  std::vector<Chart> history_;  // Every stock's daily bars, adjusted.
  std::vector<std::map<std::string, double>> signals_;
  Vector wealth_;
  Book intraday_;
  Book daily_;
  std::map<Stock, GarchForecast> forecasts_;
  std::map<Stock, double> cash_prices_;  // Of the delisted stocks.
  bool first_step_is_past_ = false;
  double riskfree_level_ = 1;
  double first_riskfree_level_ = 1;
  double last_riskfree_level_ = 1;
  std::set<std::size_t> ever_active_;
  std::vector<Entry> steps_;
};

}  // namespace

Results run_model(const Options& options, std::span<const market::Event> events) {
  PlainModel model(options, std::get<market::StreamStart>(events.front()));
  for (const auto& event : events) std::visit([&](const auto& one) { model.on(one); }, event);
  return model.results();
}

}  // namespace indaba::reference
