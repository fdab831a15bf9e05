#include "learner_status.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/format.h>

#include "engine/explanation.hpp"

namespace indaba::services {
namespace {

double count(std::uint64_t number) { return static_cast<double>(number); }

void add_state(wire::Status& status, const engine::Engine& engine, const store::StreamPosition& progress,
               const bus::Follower& follower) {
  using State = bus::Follower::State;
  if (progress.ended) {
    status.state = "finished";
  } else if (follower.state() == State::joining) {
    status.state = "waiting_for_ingest";
    status.problems.emplace_back("no word from ingest");
  } else if (follower.state() == State::catching_up) {
    status.state = "catching_up";
    status.problems.push_back(
        fmt::format("{}, at event {} of {}",
                    engine.is_relearning() ? "learning again with the new settings" : "catching up",
                    engine.wanted() - 1, follower.latest()));
  } else {
    status.state = "live";
  }
  if (!follower.alarm().empty()) status.problems.push_back("ingest: " + follower.alarm());
  if (engine.account().flatten_has_stalled()) status.problems.push_back(describe_stalled_flatten(engine));
}

std::map<std::string, double> figures_of(const engine::Engine& engine) {
  const auto& now = engine.standing();
  const auto& start = engine.standing_after_warm_up();
  const auto& at_open = engine.standing_at_open();
  const auto return_of = [](double from, double to) { return from > 0 ? to / from - 1 : 0; };
  const engine::Statement& account = engine.account().statement();
  const engine::Gap gap = now.gap.since(start.gap);
  return {{"wealth", now.wealth},
          {"wealth_net", now.wealth_net},
          {"warm_up_decisions", count(start.decisions)},
          {"warm_up_wealth", start.wealth},
          {"warm_up_wealth_net", start.wealth_net},
          {"gross_return", return_of(start.wealth, now.wealth)},
          {"net_return", return_of(start.wealth_net, now.wealth_net)},
          {"day_gross_return", return_of(at_open.wealth, now.wealth)},
          {"day_net_return", return_of(at_open.wealth_net, now.wealth_net)},
          {"account_return", now.account_wealth() - 1},
          {"account_day_return", return_of(at_open.account_wealth(), now.account_wealth())},
          {"account_capital", engine.settings().account.capital},
          {"account_deposits", account.deposits},
          {"account_equity", account.equity},
          {"account_cash", account.cash},
          {"account_exposure", account.exposure},
          {"account_spread", account.spread},
          {"account_commission", account.commission},
          {"account_impact", account.impact},
          {"account_tax", account.tax},
          {"account_borrowing", account.borrowing},
          {"account_interest", account.interest},
          {"account_dividends", account.dividends},
          {"account_halted", engine.account_state() == engine::State::trading ? 0 : 1},
          {"account_ruined", now.ruined_on ? 1 : 0},
          {"account_stuck_positions", count(engine.account().stuck_positions().size())},
          {"account_flatten_stalled", engine.account().flatten_has_stalled() ? 1 : 0},
          {"gap_model_gross", gap.model_gross},
          {"gap_execution", gap.execution()},
          {"gap_spread", gap.spread},
          {"gap_commission", gap.commission},
          {"gap_impact", gap.impact},
          {"gap_tax", gap.tax},
          {"gap_borrowing", gap.borrowing},
          {"gap_interest", gap.interest},
          {"gap_account", gap.account}};
}

void add_outlooks(wire::Status& status, const model::Model& model) {
  for (const auto& [book, name] :
       {std::pair{model::Book::intraday, "intraday"}, {model::Book::daily, "daily"}}) {
    const auto outlook = model.outlook(book);
    if (!outlook) continue;
    double strongest = 0;
    for (const double forecast : outlook->forecasts) strongest = std::max(strongest, std::abs(forecast));
    status.figures[fmt::format("{}_strongest_forecast", name)] = strongest;
    status.figures[fmt::format("{}_cost_to_beat", name)] = outlook->hurdle;
  }
}

/// The members, and the former members that the account still holds.
void add_holdings(wire::Status& status, const engine::Engine& engine, const wire::Controls& controls) {
  status.last_step = fmt::format("{} {}", market::format_time(controls.decided_on, controls.utc_offset),
                                 name_of(controls.step));
  status.figures["last_decision_time_seconds"] =
      static_cast<double>(controls.decided_on.time_since_epoch().count());
  std::map<std::string_view, market::StockId> ids;
  for (market::StockId stock = 0; stock < engine.symbols().size(); ++stock)
    ids[engine.symbols()[stock]] = stock;
  const auto stuck = engine.account().stuck_positions();

  for (std::size_t i = 0; i < controls.symbols.size(); ++i) {
    wire::Holding holding{controls.symbols[i], controls.intraday[i], controls.daily[i]};
    if (!controls.targets.empty()) holding.target = controls.targets[i];
    if (const auto id = ids.find(holding.symbol); id != ids.end()) {
      holding.shares = engine.account().positions()[id->second].shares;
      holding.price = engine.account().positions()[id->second].price;
      holding.member = std::ranges::binary_search(engine.model().members(), id->second);
      holding.stuck = std::ranges::count(stuck, id->second, &engine::StuckPosition::stock) > 0;
    }
    if (holding.member || holding.shares != 0) status.holdings.push_back(std::move(holding));
  }
  for (const auto& position : stuck) status.notices.push_back(describe(position, engine.symbols()));
}

}  // namespace

wire::Status learner_status(const engine::Engine& engine, const store::StreamPosition& progress,
                            const bus::Follower& follower, const market::PriceUnit& unit) {
  wire::Status status{.service = "learner",
                      .journal_id = progress.journal_id,
                      .stored_sequence = progress.event,
                      .latest_sequence = follower.latest(),
                      .account_state = std::string{name_of(engine.account_state())},
                      .figures = figures_of(engine),
                      .counters = {{"gaps", count(follower.counts().gaps)},
                                   {"recovered_events", count(follower.counts().recovered)},
                                   {"duplicate_events", count(follower.counts().duplicates)},
                                   {"malformed_messages", count(follower.counts().malformed)},
                                   {"oversized_messages", count(follower.oversized())}},
                      .price_unit = unit.code};
  add_state(status, engine, progress, follower);
  if (engine.standing().ruined_on) status.notices.push_back(describe_ruin(engine.standing(), unit));
  if (engine.has_pending_change()) status.notices.emplace_back("changed settings wait for the next open");
  if (!progress.controls) return status;
  add_holdings(status, engine, *progress.controls);
  add_outlooks(status, engine.model());
  status.explanation = engine::explain_books(engine.model(), engine.has_intraday_data());
  return status;
}

std::string describe_stalled_flatten(const engine::Engine& engine) {
  constexpr std::size_t kMostNamed = 10;
  std::vector<std::string> held;
  for (market::StockId stock = 0; stock < engine.symbols().size(); ++stock) {
    if (engine.account().positions()[stock].shares != 0) held.push_back(engine.symbols()[stock]);
  }
  if (held.size() > kMostNamed) {
    held[kMostNamed] = fmt::format("and {} more", held.size() - kMostNamed);
    held.resize(kMostNamed + 1);
  }
  return fmt::format("the flatten has not finished, for want of volume: the account still holds {}",
                     fmt::join(held, ", "));
}

}  // namespace indaba::services
