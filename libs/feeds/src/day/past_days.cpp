#include "day/past_days.hpp"

#include "day/partial_bar.hpp"
#include "feeds/listing_history.hpp"
#include "files/mending.hpp"

namespace indaba::feeds {

files::EventReader read_files_before(market::Date date, config::Config config,
                                     const market::Calendar& calendar,
                                     const std::vector<std::string>& symbols) {
  config.data.to = std::min(config.data.to.value_or(date), date - std::chrono::days{1});
  config.data.strict = false;
  config.data.signals.clear();  // They are added to every event of a live stream alike.
  return {files::History{config, calendar, symbols}, config, calendar, files::EventReader::Purpose::warm_up};
}

void PastDays::add(const market::CorporateAction& action) {
  market::CorporateAction& known = actions.try_emplace(action.ex_date, action).first->second;
  if (action.split != 1) known.split = action.split;
  if (action.dividend != 0) known.dividend = action.dividend;
}

market::Listing listing_of(const std::string& symbol, PastDays past, market::Date date,
                           const config::Config& config, const FeedContext& feed) {
  const std::vector<std::string> alone{symbol};
  mend::StreamBuilder builder(feed.calendar, feed.plan.rules.grid, alone, market::CashRate{},
                              files::mending_rules(config.data));
  std::vector<market::Event> events;
  if (!config.data.bars.empty() || !config.data.daily.empty()) {
    files::EventReader reader = read_files_before(date, config, feed.calendar, alone);
    while (reader.read(events))
      std::erase_if(events, [](const auto& event) { return holds_alternative<market::Slice>(event); });
    for (const auto& event : events) builder.resume_after(event);
    builder.recall(reader.memory());
  }
  for (auto& [ex_date, action] : past.actions) {
    action.stock = 0;
    builder.announce(action, {.by_vendor = true});
  }
  for (auto& [day, bar] : past.closes) {
    const market::Timestamp close = feed.calendar.session_from(day).close;
    const mend::Origin origin = fill_in(bar, feed.plan);
    const bool is_sound = std::min({bar.open, bar.high, bar.low, bar.close}) > 0 && bar.volume >= 0;
    if (day < date && close > builder.emitted_until() && is_sound)
      builder.add({market::Observation::Kind::daily, 0, close, bar}, events, origin);
  }
  builder.close_day(events);

  market::Listing listing{symbol};
  for (const auto& event : events) extend_history(listing, 0, event);
  return listing;
}

}  // namespace indaba::feeds
