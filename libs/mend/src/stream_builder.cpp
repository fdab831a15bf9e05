#include "mend/stream_builder.hpp"

#include <limits>

#include <fmt/core.h>

#include "action_check.hpp"
#include "base/error.hpp"
#include "day_check.hpp"
#include "mender.hpp"

namespace indaba::mend {
namespace {

using market::Observation;
using Events = std::vector<market::Event>;

constexpr std::chrono::seconds kSecond{1};

bool is_usable(const market::Bar& bar) {
  constexpr double kMost = std::numeric_limits<double>::max();
  const auto is_price = [](double price) { return price > 0 && price <= kMost; };
  return is_price(bar.open) && is_price(bar.high) && is_price(bar.low) && is_price(bar.close) &&
         bar.volume >= 0 && bar.volume <= kMost;
}

/// The trade that sets the close is stamped in the close's own second, or up to a minute later if an auction
/// ends at a random moment. So is the last one before a break.
market::Timestamp time_of_trade(market::Timestamp time, const market::Session& session,
                                const market::BarGrid& grid) {
  const std::chrono::seconds grace{session.continuous_end < session.close ? 60 : 1};
  if (time > session.close && time <= session.close + grace) return session.close;
  return grid.in_break(session, time) && !grid.in_break(session, time - kSecond) ? time - kSecond : time;
}

Units units_of(const market::Calendar& calendar, const MendingRules& rules) {
  constexpr int kCents = 100;
  const market::PriceUnit minor = calendar.price_unit().minor();
  if (!rules.mends_units.value_or(rules.first_edition || minor.is_minor())) return {};
  return {minor.is_minor() && !rules.first_edition ? minor.per_currency : kCents, rules.first_edition};
}

}  // namespace

struct StreamBuilder::Parts {
  Parts(const market::Calendar& market_calendar, market::BarGrid grid, std::vector<std::string> symbols,
        market::CashRate cash, const MendingRules& rules)
      : calendar(&market_calendar),
        first_edition(rules.first_edition),
        pasts(symbols.size()),
        reporter(market_calendar, std::move(symbols), rules),
        assembler(market_calendar, std::move(grid), pasts.size(), std::move(cash)),
        actions(pasts, assembler, reporter, units_of(market_calendar, rules), first_edition),
        mender(market_calendar, pasts, reporter, units_of(market_calendar, rules), rules.days_a_bar),
        days(market_calendar, reporter.symbols(), reporter.findings(), rules) {}

  bool add(Observation observation, Events& out, const Origin& origin);
  bool enter(Observation& observation, Events& out, const Origin& origin, bool within_hours);
  void catch_up_to(market::Timestamp time, Events& out);

  bool refuse(Problem problem, const Observation& observation, const Origin& origin,
              std::string_view detail) {
    reporter.report(problem, observation, origin, detail);
    return false;
  }

  /// Has the assembler do something, and the others follow what it emits.
  template <class Work>
  void assemble(Events& out, Work work) {
    const std::size_t before = out.size();
    work();
    if (out.size() != before) follow(std::span(out).subspan(before));
  }
  void follow(std::span<const market::Event> events);

  const market::Calendar* calendar;
  bool first_edition;
  std::vector<StockPast> pasts;
  Reporter reporter;
  market::Assembler assembler;
  ActionCheck actions;
  Mender mender;
  DayCheck days;
  std::optional<market::Session> session;  // Of the latest observation.
};

bool StreamBuilder::Parts::add(Observation observation, Events& out, const Origin& origin) {
  market::Timestamp& time = observation.time;
  const bool daily = observation.kind == Observation::Kind::daily;
  if (!session || time <= session->open || time > session->close) {
    if (!daily && !first_edition) time = calendar->within_its_day(time);
    session = calendar->session(calendar->zone().date_at(time));
    if (!session) return refuse(Problem::exchange_shut, observation, origin, "the exchange was shut");
  }
  if (observation.kind == Observation::Kind::trade) time = time_of_trade(time, *session, assembler.grid());

  const bool within_hours =
      daily || (time > session->open && time <= session->close && !assembler.grid().in_break(*session, time));
  const market::Timestamp emitted_until = assembler.emitted_until();
  const bool day_is_over = !assembler.day_is_open() && emitted_until >= session->close;
  const bool late = daily ? day_is_over || emitted_until > session->close : time <= emitted_until;
  if (within_hours && late) return refuse(Problem::late, observation, origin, "its bar was already complete");

  if (mender.drops(observation, origin)) return false;
  catch_up_to(time, out);
  if (enter(observation, out, origin, within_hours)) return true;
  if (pasts[observation.stock].delisted)
    return refuse(Problem::after_delisting, observation, origin, "the stock has been delisted");
  return within_hours ? refuse(Problem::late, observation, origin, "a later day had begun")
                      : refuse(Problem::outside_hours, observation, origin, "outside trading hours");
}

/// Emits what a live service would have emitted by `time`, so that a price from then cannot change it.
void StreamBuilder::Parts::catch_up_to(market::Timestamp time, Events& out) {
  const bool is_later_day = assembler.emitted_until() < session->open;
  if (is_later_day) {
    assemble(out, [&] { assembler.close_day(out); });
    mender.turn_to(session->date);
    actions.take_due(session->date);
  } else if (assembler.holds_back_open()) {
    assemble(out, [&] { assembler.advance_to(time - kSecond, out); });
  }
}

bool StreamBuilder::Parts::enter(Observation& observation, Events& out, const Origin& origin,
                                 bool within_hours) {
  const bool daily = observation.kind == Observation::Kind::daily;
  const bool is_listed = !pasts[observation.stock].delisted;
  if (is_listed && actions.concerns(observation.stock)) {
    // Nothing tells whether a price from before the open is from before the action too.
    if (!within_hours && !first_edition) return false;
    if (within_hours) actions.hold_against(observation, origin);
  }
  // A price from before the open stands in for a stock that has yet to trade, so it is mended too.
  if (is_listed && (daily || observation.time <= session->close))
    mender.mend(observation, origin, within_hours);
  bool entered = false;
  assemble(out, [&] { entered = assembler.add(observation, out) && is_listed; });
  if (entered && daily) days.take_official(observation.stock);
  return entered;
}

void StreamBuilder::Parts::follow(std::span<const market::Event> events) {
  for (const auto& event : events) {
    if (const auto* open = std::get_if<market::DayOpen>(&event)) actions.mark_opened(open->session.date);
    if (const auto* close = std::get_if<market::DayClose>(&event)) mender.absorb(close->stock_bars);
  }
  days.follow(events);
}

StreamBuilder::StreamBuilder(const market::Calendar& calendar, market::BarGrid grid,
                             std::vector<std::string> symbols, market::CashRate cash,
                             const MendingRules& rules)
    : parts_(std::make_unique<Parts>(calendar, std::move(grid), std::move(symbols), std::move(cash), rules)) {
}

StreamBuilder::StreamBuilder(StreamBuilder&&) noexcept = default;
StreamBuilder& StreamBuilder::operator=(StreamBuilder&&) noexcept = default;
StreamBuilder::~StreamBuilder() = default;

void StreamBuilder::announce(const market::CorporateAction& action, ActionOrigin origin) {
  parts_->actions.announce(action, std::move(origin));
}

bool StreamBuilder::add(const Observation& observation, Events& out, const Origin& origin) {
  if (!is_usable(observation.bar)) {
    throw InputError(fmt::format("{} {}: prices must be finite and positive, and volume not negative",
                                 symbols()[observation.stock],
                                 parts_->calendar->zone().format(observation.time)));
  }
  return parts_->add(observation, out, origin);
}

void StreamBuilder::advance_to(market::Timestamp time, Events& out) {
  parts_->assemble(out, [&] { parts_->assembler.advance_to(time, out); });
}

void StreamBuilder::close_day(Events& out) {
  parts_->assemble(out, [&] { parts_->assembler.close_day(out); });
}

void StreamBuilder::resume_after(const market::Event& event) {
  Parts& parts = *parts_;
  if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    parts.mender.turn_to(open->session.date);
    parts.actions.mark_opened(open->session.date);
    for (const auto& adjustment : open->adjustments) {
      StockPast& past = parts.pasts[adjustment.stock];
      past.last_close *= adjustment.price_factor;
      past.delisted = past.delisted || adjustment.delisted_at;
    }
  } else if (const auto* slice = std::get_if<market::Slice>(&event)) {
    parts.mender.absorb(slice->stock_bars);
  } else if (const auto* close = std::get_if<market::DayClose>(&event)) {
    const market::Date date = parts.calendar->zone().date_at(close->time);
    parts.mender.turn_to(date);
    parts.actions.mark_opened(date);
    parts.mender.absorb(close->stock_bars);
  }
  parts.mender.take_all_as_traded();
  parts.days.resume_after(event);
  parts.assembler.resume_after(event);
}

std::string StreamBuilder::memory() const { return write_pasts(parts_->pasts); }

void StreamBuilder::recall(std::string_view memory) {
  read_pasts(memory, parts_->pasts);
  for (market::StockId stock = 0; stock < parts_->pasts.size(); ++stock) {
    if (parts_->pasts[stock].delisted) parts_->assembler.recall_delisting(stock);
  }
}

void StreamBuilder::set_warm_up(bool warm_up) { parts_->assembler.set_warm_up(warm_up); }
void StreamBuilder::set_cash_rate(market::CashRate cash) { parts_->assembler.set_cash_rate(std::move(cash)); }
void StreamBuilder::warn_of_stopped_stocks() { parts_->mender.warn_of_stopped_stocks(); }
market::Timestamp StreamBuilder::emitted_until() const { return parts_->assembler.emitted_until(); }
bool StreamBuilder::day_is_open() const { return parts_->assembler.day_is_open(); }
const std::vector<std::string>& StreamBuilder::symbols() const { return parts_->reporter.symbols(); }
const Findings& StreamBuilder::findings() const { return parts_->reporter.findings(); }
void StreamBuilder::listen(Findings::Listener listener) {
  parts_->reporter.findings().listen(std::move(listener));
}

}  // namespace indaba::mend
