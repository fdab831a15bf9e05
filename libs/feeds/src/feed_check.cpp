#include <algorithm>

#include <fmt/format.h>

#include "base/text.hpp"
#include "bus/loop.hpp"
#include "feeds/live.hpp"
#include "files/event_reader.hpp"
#include "push/push_receiver.hpp"
#include "vendors/alpaca_stream.hpp"
#include "vendors/schedule.hpp"

namespace indaba::feeds {
namespace {

using config::FeedKind;
using market::Observation;

constexpr std::chrono::days kClosesLookBack{10};

FeedCheck check_files(const config::Config& config, const market::Calendar& calendar) {
  files::EventReader reader(config, calendar);
  std::ptrdiff_t days = 0;
  for (std::vector<market::Event> events; reader.read(events); events.clear()) {
    days += std::ranges::count_if(
        events, [](const auto& event) { return std::holds_alternative<market::DayClose>(event); });
  }
  FeedCheck check{true, reader.summary()};
  check.lines.push_back(fmt::format("the files hold {} trading days", days));
  return check;
}

FeedCheck check_push(const config::Config& config, const Plan& plan) {
  bus::Context context(config.bus);
  bus::Loop loop;
  try {
    const bus::Socket socket(loop.context(), context, push_socket_options(plan));
  } catch (const std::runtime_error& error) {
    return {false, {error.what()}};
  }
  return {true,
          {fmt::format("can listen on {} for {} stocks; the data is the sender's to push", plan.settings.url,
                       plan.symbols.size())}};
}

const Observation* latest_of(const Report& report, bool official) {
  const auto found = std::find_if(
      report.observations.rbegin(), report.observations.rend(),
      [official](const Observation& seen) { return (seen.kind == Observation::Kind::daily) == official; });
  return found == report.observations.rend() ? nullptr : &*found;
}

/// Asks for every stock's recent closes, and for the first one's bars and corporate actions too.
Task<> check_stock(const FeedContext& feed, Vendor& vendor, market::StockId stock, FeedCheck& check) {
  const Plan& plan = feed.plan;
  const auto& zone = feed.calendar.zone();
  const market::Timestamp now = feed.clock.now();
  const market::Date closed = closes_due(plan, feed.calendar, now);
  Need need{stock, now, now, closed - kClosesLookBack, std::nullopt, closed, stock == 0};
  if (stock == 0 && plan.rules.intraday) need.bars_after = feed.calendar.session_from(closed).open;

  std::string line;
  try {
    const Report report = co_await vendor.fetch(need);
    const Observation* close = latest_of(report, true);
    const Observation* bar = latest_of(report, false);
    line = close ? fmt::format("closed at {} on {}", close->bar.close * plan.settings.price_scale,
                               market::format_date(zone.date_at(close->time)))
                 : fmt::format("no close since {}; is it still listed?", market::format_date(need.from));
    if (need.bars_after) line += bar ? "; its latest bar ends " + zone.format(bar->time) : "; no recent bars";
    check.works = check.works && close != nullptr;
    for (const auto& warning : report.warnings) check.lines.push_back(warning.message);
  } catch (const FeedError& error) {
    if (error.kind != FeedError::Kind::unknown_symbol) throw;
    line = error.what();
    check.works = false;
  }
  check.lines.push_back(fmt::format("{}: {}", plan.vendor_symbols[stock], line));
}

Task<> check_services(const FeedContext& feed, Vendor& vendor, AlpacaStream* stream, FeedCheck& check,
                      bus::Loop& loop) {
  try {
    for (market::StockId stock = 0; stock < feed.plan.symbols.size(); ++stock)
      co_await check_stock(feed, vendor, stock, check);
    if (stream) {
      const std::vector<std::string> rejected = co_await stream->open(feed.plan.vendor_symbols);
      check.works = check.works && rejected.empty();
      check.lines.push_back(rejected.empty()
                                ? "the stream accepts the key and the subscription"
                                : fmt::format("the stream rejects {}", fmt::join(rejected, ", ")));
    }
  } catch (const FeedError& error) {
    check.works = false;
    check.lines.emplace_back(error.what());
  }
  loop.stop();
}

FeedCheck check_vendor(const Plan& plan, const market::Calendar& calendar) {
  FeedCheck check{
      true,
      {fmt::format("asking {} at {} for {} stocks", plan.name, plan.http.authority(), plan.symbols.size())}};
  bus::Loop loop;
  const auto clock = Clock::make(loop.context(), plan.settings, [&] {
    check = {false, {"the rehearsal ended before the check did; set feed.rehearse_until later"}};
    loop.stop();
  });
  const FeedContext feed{plan, calendar, *clock};
  const auto vendor = make_vendor(feed);
  std::optional<AlpacaStream> stream;
  if (plan.settings.kind == FeedKind::alpaca && plan.rules.intraday) stream.emplace(feed);
  spawn(loop.context(), check_services(feed, *vendor, stream ? &*stream : nullptr, check, loop));
  loop.run();
  return check;
}

}  // namespace

FeedCheck check_feed(const config::Config& config) {
  const market::Calendar calendar = config::load_calendar(config.market);
  if (config.feed.kind == FeedKind::file) return check_files(config, calendar);
  const Plan plan = make_plan(config, calendar);
  FeedCheck check =
      config.feed.kind == FeedKind::push ? check_push(config, plan) : check_vendor(plan, calendar);
  for (auto& line : check.lines) line = base::printable(line);
  return check;
}

}  // namespace indaba::feeds
