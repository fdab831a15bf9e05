#include "learner_status.hpp"

#include <fmt/core.h>

namespace indaba::services {
namespace {

void add_state(wire::Status& status, const Desk& desk, const store::Progress& progress,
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
        fmt::format("catching up, at event {} of {}", desk.position(), follower.latest()));
  } else {
    status.state = "live";
  }
  if (!follower.alarm().empty()) status.problems.push_back("ingest: " + follower.alarm());
}

void add_holdings(wire::Status& status, const Desk& desk, const wire::Controls& controls) {
  status.last_step = fmt::format("{} {}", market::format_time(controls.decided_on, controls.utc_offset),
                                 name_of(controls.step));
  status.figures["last_decision_time_seconds"] =
      static_cast<double>(controls.decided_on.time_since_epoch().count());
  const auto& ids = desk.learner().universe_ids();
  for (std::size_t i = 0; i < controls.symbols.size(); ++i) {
    const auto position = i < ids.size() ? desk.account().positions()[ids[i]] : engine::Position{};
    status.holdings.push_back(
        {controls.symbols[i], controls.intraday[i], controls.daily[i], position.shares, position.price});
  }
}

}  // namespace

wire::Status learner_status(const Desk& desk, const store::Progress& progress,
                            const bus::Follower& follower) {
  const auto& now = desk.standing();
  const auto& start = desk.standing_after_warm_up();
  const auto& at_open = desk.standing_at_open();
  const auto return_of = [](double from, double to) { return from > 0 ? to / from - 1 : 0; };
  const engine::Statement& account = now.account;
  const auto count = [](std::uint64_t number) { return static_cast<double>(number); };
  wire::Status status{.service = "learner",
                      .journal_id = progress.journal_id,
                      .stored_sequence = progress.event,
                      .latest_sequence = follower.latest(),
                      .account_state = std::string{name_of(desk.account_state())},
                      .figures = {{"wealth", now.wealth},
                                  {"wealth_net", now.wealth_net},
                                  {"warm_up_decisions", count(start.decisions)},
                                  {"warm_up_wealth", start.wealth},
                                  {"warm_up_wealth_net", start.wealth_net},
                                  {"gross_return", return_of(start.wealth, now.wealth)},
                                  {"net_return", return_of(start.wealth_net, now.wealth_net)},
                                  {"day_gross_return", return_of(at_open.wealth, now.wealth)},
                                  {"day_net_return", return_of(at_open.wealth_net, now.wealth_net)},
                                  {"account_day_return", return_of(at_open.account.equity, account.equity)},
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
                                  {"account_halted", desk.account_state() == engine::State::trading ? 0 : 1}},
                      .counters = {{"gaps", count(follower.counts().gaps)},
                                   {"recovered_events", count(follower.counts().recovered)},
                                   {"duplicate_events", count(follower.counts().duplicates)},
                                   {"malformed_messages", count(follower.counts().malformed)},
                                   {"oversized_messages", count(follower.oversized())}}};
  add_state(status, desk, progress, follower);
  if (progress.controls) add_holdings(status, desk, *progress.controls);
  return status;
}

}  // namespace indaba::services
