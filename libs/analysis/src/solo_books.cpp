#include "solo_books.hpp"

#include <algorithm>
#include <cmath>

namespace indaba::analysis {
namespace {

void keep_closes(std::vector<double>& closes, std::span<const market::StockBar> stock_bars) {
  closes.resize(stock_bars.size());
  std::ranges::transform(stock_bars, closes.begin(),
                         [](const market::StockBar& stock_bar) { return stock_bar.bar.close; });
}

bool all_zero(std::span<const double> weights) {
  return std::ranges::all_of(weights, [](double weight) { return weight == 0; });
}

}  // namespace

void SoloBooks::begin_day(std::size_t day, double cash_return, double cost_per_unit) {
  day_ = day;
  cash_return_ = cash_return;
  cost_per_unit_ = cost_per_unit;
}

void SoloBooks::take(const market::Event& event) {
  if (const auto* open = std::get_if<market::DayOpen>(&event)) return open_day(*open);
  if (const auto* close = std::get_if<market::DayClose>(&event)) return close_day(*close);
  if (const auto* slice = std::get_if<market::Slice>(&event)) {
    for (auto& [stock, position] : intraday_)
      book_bar(position, bar_closes_[stock], slice->stock_bars[stock]);
    keep_closes(bar_closes_, slice->stock_bars);
  }
}

void SoloBooks::aim(model::Book book, std::span<const market::StockId> members,
                    const std::vector<std::string>& rules, std::span<const double> opinions) {
  if (rules != rules_) follow(rules);
  auto& positions = book == model::Book::daily ? daily_ : intraday_;
  for (auto& [stock, position] : positions) std::ranges::fill(position.wanted, 0);
  for (std::size_t member = 0; member < members.size(); ++member) {
    auto& [held, wanted] = positions[members[member]];
    held.resize(records_.size());
    wanted.resize(records_.size());
    for (std::size_t rule = 0; rule < rules.size(); ++rule)
      wanted[record_of_rule_[rule]] = opinions[member * rules.size() + rule];
  }
}

void SoloBooks::open_day(const market::DayOpen& open) {
  for (const auto& adjustment : open.adjustments) {
    if (adjustment.stock >= day_closes_.size()) continue;
    const double last_price = day_closes_[adjustment.stock] *= adjustment.price_factor;
    if (!adjustment.delisted_at) continue;
    if (const auto settled = daily_.extract(adjustment.stock))
      book_move(settled.mapped().held, *adjustment.delisted_at / last_price - 1);
  }
}

void SoloBooks::close_day(const market::DayClose& close) {
  for (const auto& [stock, position] : intraday_) {
    book_move(position.held, close.stock_bars[stock].bar.close / bar_closes_[stock] - 1);
    for (std::size_t rule = 0; rule < position.held.size(); ++rule) book_trade(rule, position.held[rule]);
  }
  intraday_.clear();
  for (auto& [stock, position] : daily_) {
    // What was held overnight was bought with cash that would have earned interest.
    book_move(position.held, -cash_return_);
    book_bar(position, day_closes_[stock], close.stock_bars[stock]);
    for (std::size_t rule = 0; rule < position.held.size(); ++rule)
      records_[rule].net_exposure += position.held[rule];
  }
  std::erase_if(
      daily_, [](const auto& entry) { return all_zero(entry.second.held) && all_zero(entry.second.wanted); });
  keep_closes(day_closes_, close.stock_bars);
}

void SoloBooks::follow(const std::vector<std::string>& rules) {
  rules_ = rules;
  record_of_rule_.clear();
  for (const auto& rule : rules) {
    record_of_rule_.push_back(std::ranges::find(records_, rule, &SoloRecord::rule) - records_.begin());
    if (record_of_rule_.back() == records_.size())
      records_.push_back({rule, std::vector<double>(days_), std::vector<double>(days_)});
  }
}

void SoloBooks::book_bar(Position& position, double last_price, const market::StockBar& stock_bar) {
  book_move(position.held, stock_bar.bar.close / last_price - 1);
  if (!stock_bar.traded()) return;
  const double since_the_open = stock_bar.bar.close / stock_bar.bar.open - 1;
  for (std::size_t rule = 0; rule < position.held.size(); ++rule) {
    const double bought = position.wanted[rule] - position.held[rule];
    records_[rule].gross[day_] += bought * since_the_open;
    book_trade(rule, bought);
  }
  position.held = position.wanted;
}

void SoloBooks::book_move(std::span<const double> weights, double change) {
  for (std::size_t rule = 0; rule < weights.size(); ++rule)
    records_[rule].gross[day_] += weights[rule] * change;
}

void SoloBooks::book_trade(std::size_t rule, double weight) {
  records_[rule].traded += std::abs(weight);
  records_[rule].cost[day_] += cost_per_unit_ * std::abs(weight);
}

}  // namespace indaba::analysis
