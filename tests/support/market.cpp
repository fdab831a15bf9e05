#include "support/market.hpp"

#include "market/assembler.hpp"
#include "market/synthetic.hpp"

namespace indaba::test {

std::vector<market::Event> synthetic_events(const MarketShape& shape) {
  using namespace std::chrono_literals;
  const market::Calendar calendar({"test", market::TimeZone{2h}, 9h, 17h, 10min});
  market::SyntheticMarket source(calendar, market::make_date(2024, 1, 8), shape.stocks, shape.seed,
                                 {shape.reversion, !shape.intraday});
  market::Assembler assembler(calendar, {}, shape.stocks, market::CashRate{});
  for (const auto& action : shape.actions) assembler.announce(action);

  market::StreamStart start{.intraday = shape.intraday};
  for (const auto& stock : source.stocks()) start.symbols.push_back(stock.symbol);
  std::vector<market::Event> events{start};
  for (int day = 0; day < shape.days; ++day) {
    for (auto& observation : source.next_day()) {
      if (!shape.intraday && observation.kind != market::Observation::Kind::daily) continue;
      if (shape.drop && shape.drop(observation)) continue;
      if (shape.edit) shape.edit(observation);
      assembler.add(observation, events);
    }
  }
  assembler.close_day(events);
  events.emplace_back(market::StreamEnd{});
  return events;
}

}  // namespace indaba::test
