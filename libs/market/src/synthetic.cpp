#include "market/synthetic.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

#include <fmt/core.h>

namespace indaba::market {
namespace {

struct Sector {
  const char* name;
  const char* prefix;
};

constexpr std::array kSectors{Sector{"financials", "FIN"}, Sector{"industrials", "IND"},
                              Sector{"resources", "RES"}};
constexpr std::chrono::minutes kBarLength{5};

// Shares of a day's variance.
constexpr double kOvernightShare = 0.2;
constexpr double kAuctionShare = 0.02;
constexpr double kBarShare = 0.78 / 94;

double in_cents(double price) { return std::max(std::round(price), 1.0); }

/// Averages 1 over the day, and is highest at its ends.
double activity_at(double fraction_of_day) { return 0.6 + 1.2 * std::pow(2 * fraction_of_day - 1, 2); }

}  // namespace

SyntheticMarket::SyntheticMarket(const Calendar& calendar, Date first_day, std::size_t stocks,
                                 std::uint64_t seed, Reversion reversion)
    : calendar_(&calendar), next_date_(first_day), reversion_(reversion), random_(seed) {
  const auto digits = std::max<std::size_t>(std::to_string(stocks).size(), 2);
  for (std::size_t stock = 0; stock < stocks; ++stock) {
    const std::size_t sector = stock * kSectors.size() / stocks;
    const bool thin = stock % 7 == 6;
    stocks_.push_back(
        {fmt::format("{}{:0{}}", kSectors[sector].prefix, stock + 1, digits), kSectors[sector].name});
    processes_.push_back({.sector = sector,
                          .price = 2000 * std::exp(random_.uniform(0, 3.5)),
                          .daily_volatility = random_.uniform(0.012, 0.028),
                          .bar_volume = (thin ? 3000 : 10'000) * std::exp(random_.uniform(0, 2)),
                          .chance_of_trading = thin ? 0.7 : 0.995});
  }
}

std::vector<Observation> SyntheticMarket::next_day() {
  const Session session = calendar_->session_from(next_date_);
  next_date_ = session.date + std::chrono::days{1};
  const bool daily = reversion_.of_daily_bars;
  move(kOvernightShare, daily ? kOvernightShare : 0);

  std::vector<Observation> observations;
  std::vector<Bar> days;
  std::vector<double> opens;
  for (const auto& process : processes_) {
    days.push_back(Bar::flat(in_cents(process.price)));
    opens.push_back(process.price);
  }
  for (Timestamp end = session.open + kBarLength; end <= session.continuous_end; end += kBarLength) {
    const double activity = activity_at((end - session.open) * 1.0 / (session.continuous_end - session.open));
    move(kBarShare * activity, daily ? kBarShare : 1);
    if (!daily) end_bar();
    for (StockId stock = 0; stock < processes_.size(); ++stock) {
      const double open = std::exchange(opens[stock], processes_[stock].price);
      if (random_.uniform() > processes_[stock].chance_of_trading) continue;
      observations.push_back({Observation::Kind::bar, stock, end, trade(stock, open, activity)});
      days[stock].extend(observations.back().bar);
    }
  }
  move(kAuctionShare, daily ? kAuctionShare : 0);
  if (daily) end_bar();
  for (StockId stock = 0; stock < processes_.size(); ++stock) {
    const Process& process = processes_[stock];
    days[stock].extend(Bar::flat(in_cents(process.price), std::ceil(16 * process.bar_volume)));
    observations.push_back({Observation::Kind::daily, stock, session.close, days[stock]});
  }
  return observations;
}

void SyntheticMarket::move(double day_share, double bar_share) {
  const double market = random_.normal();
  const std::array sectors{random_.normal(), random_.normal(), random_.normal()};
  for (auto& process : processes_) {
    const double own = 0.8 * random_.normal();
    const double shock = 0.48 * market + 0.36 * sectors[process.sector] + own;
    const double deviation = process.daily_volatility * std::sqrt(day_share);
    const auto& past = process.own_moves;
    const double undone = bar_share * reversion_.share * std::accumulate(past.begin(), past.end(), 0.0) /
                          static_cast<double>(past.size());
    process.price *= std::exp(deviation * shock - deviation * deviation / 2 - undone);
    if (bar_share > 0) process.own_move += deviation * own;
  }
}

void SyntheticMarket::end_bar() {
  for (auto& process : processes_) {
    std::shift_right(process.own_moves.begin(), process.own_moves.end(), 1);
    process.own_moves.front() = std::exchange(process.own_move, 0);
  }
}

Bar SyntheticMarket::trade(std::size_t stock, double open, double activity) {
  const Process& process = processes_[stock];
  const double reach = 0.6 * process.daily_volatility * std::sqrt(kBarShare * activity);
  return {.open = in_cents(open),
          .high = in_cents(std::max(open, process.price) * (1 + reach * random_.uniform())),
          .low = in_cents(std::min(open, process.price) * (1 - reach * random_.uniform())),
          .close = in_cents(process.price),
          .volume = std::ceil(process.bar_volume * activity * -std::log(random_.uniform()))};
}

}  // namespace indaba::market
