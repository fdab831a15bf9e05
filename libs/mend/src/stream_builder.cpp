#include "mend/stream_builder.hpp"

#include <limits>

#include <fmt/core.h>

#include "base/error.hpp"
#include "day_check.hpp"
#include "mender.hpp"

namespace indaba::mend {
namespace {

using market::Observation;

bool is_usable(const market::Bar& bar) {
  constexpr double kMost = std::numeric_limits<double>::max();
  const auto is_price = [](double price) { return price > 0 && price <= kMost; };
  return is_price(bar.open) && is_price(bar.high) && is_price(bar.low) && is_price(bar.close) &&
         bar.volume >= 0 && bar.volume <= kMost;
}

/// The trade that sets the close is stamped in the close's own second, or up to a minute later if an auction
/// ends at a random moment.
bool is_closing_trade(const Observation& observation, const market::Session& session) {
  const std::chrono::seconds grace{session.continuous_end < session.close ? 60 : 1};
  return observation.kind == Observation::Kind::trade && observation.time > session.close &&
         observation.time <= session.close + grace;
}

}  // namespace

StreamBuilder::StreamBuilder(const market::Calendar& calendar, market::BarGrid grid,
                             std::vector<std::string> symbols, market::CashRate cash, Policy policy)
    : calendar_(&calendar),
      mender_(
          std::make_unique<Mender>(calendar, std::move(symbols), policy.strict, policy.kept_of_each_kind)),
      days_(std::make_unique<DayCheck>(calendar, mender_->symbols(), mender_->findings(),
                                       std::move(policy.files))),
      assembler_(calendar, grid, mender_->symbols().size(), std::move(cash)) {}

StreamBuilder::StreamBuilder(StreamBuilder&&) noexcept = default;
StreamBuilder& StreamBuilder::operator=(StreamBuilder&&) noexcept = default;
StreamBuilder::~StreamBuilder() = default;

void StreamBuilder::announce(const market::CorporateAction& action, std::string place) {
  mender_->announce(action, std::move(place));
  assembler_.announce(action);
}

bool StreamBuilder::add(const Observation& observation, std::vector<market::Event>& out,
                        const Origin& origin) {
  if (!is_usable(observation.bar)) {
    throw InputError(fmt::format("{} {}: prices must be finite and positive, and volume not negative",
                                 symbols()[observation.stock], calendar_->zone().format(observation.time)));
  }
  if (!session_ || observation.time < session_->open || observation.time > session_->close) {
    session_ = calendar_->session(calendar_->zone().date_at(observation.time));
    if (!session_) return refuse(Problem::exchange_shut, observation, origin, "the exchange was shut");
  }
  Observation mended = observation;
  if (is_closing_trade(mended, *session_)) mended.time = session_->close;

  const bool daily = mended.kind == Observation::Kind::daily;
  const bool within_hours = daily || (mended.time > session_->open && mended.time <= session_->close);
  const bool day_is_over = !day_is_open() && emitted_until() >= session_->close;
  const bool late = daily ? day_is_over || emitted_until() > session_->close : mended.time <= emitted_until();
  if (within_hours && late) return refuse(Problem::late, observation, origin, "its bar was already complete");

  if (mender_->drops(mended, origin)) return false;
  mender_->turn_to(session_->date);
  // A price from before the open stands in for a stock that has yet to trade, so it is mended too.
  if (daily || mended.time <= session_->close) mender_->mend(mended, origin, within_hours);
  const std::size_t before = out.size();
  const bool entered = assembler_.add(mended, out);
  if (out.size() != before) days_->follow(std::span(out).subspan(before));
  if (entered && daily) days_->take_official(mended.stock);
  if (entered) return true;
  return within_hours ? refuse(Problem::late, observation, origin, "a later day had begun")
                      : refuse(Problem::outside_hours, observation, origin, "outside trading hours");
}

void StreamBuilder::advance_to(market::Timestamp time, std::vector<market::Event>& out) {
  const std::size_t before = out.size();
  assembler_.advance_to(time, out);
  days_->follow(std::span(out).subspan(before));
}

void StreamBuilder::close_day(std::vector<market::Event>& out) {
  const std::size_t before = out.size();
  assembler_.close_day(out);
  days_->follow(std::span(out).subspan(before));
}

bool StreamBuilder::refuse(Problem problem, const Observation& observation, const Origin& origin,
                           std::string_view detail) {
  mender_->report(problem, observation, origin, detail);
  return false;
}

void StreamBuilder::resume_after(const market::Event& event) {
  mender_->resume_after(event);
  days_->resume_after(event);
  assembler_.resume_after(event);
}

void StreamBuilder::warn_of_stopped_stocks() { mender_->warn_of_stopped_stocks(); }
const std::vector<std::string>& StreamBuilder::symbols() const { return mender_->symbols(); }
const Findings& StreamBuilder::findings() const { return mender_->findings(); }
void StreamBuilder::listen(Findings::Listener listener) { mender_->findings().listen(std::move(listener)); }

}  // namespace indaba::mend
