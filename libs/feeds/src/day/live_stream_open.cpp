// What a live stream does as a day opens: it takes up changed settings and files, new stocks and actions.

#include <fmt/format.h>

#include "base/error.hpp"
#include "day/live_stream.hpp"
#include "day/side_files.hpp"
#include "files/mending.hpp"

namespace indaba::feeds {

PreparedChange LiveStream::prepare(const StreamSettings& wanted) {
  stocks_.check(wanted.symbols, config_.data);
  config::Config changed = config_;
  changed.riskfree = wanted.riskfree;
  SideFiles::read(changed, wanted.symbols, live_from_.date);
  return {date_, [this, after = date_, wanted] {
            config_.riskfree = wanted.riskfree;
            stocks_.change(after, wanted.symbols);
          }};
}

void LiveStream::make_builder() {
  builder_.emplace(feed_.calendar, feed_.plan.rules.grid, stocks_.listed(), market::CashRate{},
                   files::mending_rules(config_.data));
  builder_->listen([this](const mend::Finding& finding) { note(finding); });
}

void LiveStream::read_side_files() {
  const market::Date today = std::max(date_, live_from_.date);
  SideFiles files = SideFiles::read(config_, feed_.plan.symbols, today);
  cash_.set_series(std::move(files.cash), config_.riskfree.file.string());
  actions_.declare(files.actions);
  stocks_.set_renames(std::move(files.renames));
  stocks_.respell(feed_.calendar.zone().date_at(feed_.clock.now()));
  for (const auto& warning : files.warnings) {
    if (is_first_today(warning)) warn("file_doubted", warning);
  }
}

void LiveStream::begin_day(market::Date date) {
  builder_->close_day(events_);
  follow_new_events();
  date_ = date;
  try {
    if (date >= live_from_.date || !stocks_.newcomers_on(date).empty()) read_side_files();
  } catch (const InputError& error) {
    warn("file_unreadable", fmt::format("keeping what was last read: {}", error.what()));
  }
  list_newcomers();
  builder_->set_warm_up(date < live_from_.date);
  builder_->set_cash_rate(market::CashRate{std::vector{market::CashRate::Level{date, cash_level()}}});
  apply_due_actions();
}

std::string LiveStream::obstacle_on(market::Date date) const {
  if (cash_.level_on(date) > 0 || !feed_.calendar.is_trading_day(date)) return {};
  return fmt::format(
      "riskfree.file has no level on or before {}, the stream's first day; extend the file back, or start "
      "the history later",
      market::format_date(date));
}

double LiveStream::cash_level() {
  if (const std::string obstacle = obstacle_on(date_); !obstacle.empty()) throw InputError(obstacle);
  if (cash_.align(date_)) {
    warn(
        "riskfree_rescaled",
        fmt::format(
            "the risk-free series has changed; from {} it is rescaled to go on from the journal's last level",
            market::format_date(date_)));
  }
  return cash_.level_on(date_);
}

/// A builder has a fixed number of stocks, so a wider one takes over, just as after a restart.
void LiveStream::list_newcomers() {
  const std::vector<market::StockId> newcomers = stocks_.newcomers_on(date_);
  if (newcomers.empty()) return;
  for (const auto stock : newcomers) {
    const std::string& symbol = feed_.plan.symbols[stock];
    PastDays past = stocks_.past_of(stock);
    for (const auto& action : actions_.declared_for(stock)) past.actions[action.ex_date] = action;
    market::Listing listing{symbol};
    try {
      listing = listing_of(symbol, std::move(past), date_, config_, feed_);
    } catch (const InputError& error) {
      warn("file_unreadable", error.what());
    }
    if (listing.history.empty() && stocks_.watchlist().follows(stock, date_))
      warn("no_history", fmt::format("{} joins the stream without any history", symbol));
    stocks_.list(std::move(listing));
  }
  const std::string memory = builder_->memory();
  earlier_provenance_ = provenance();
  make_builder();
  if (!last_close_.stock_bars.empty()) resume_after(last_close_);
  builder_->recall(memory);
}

void LiveStream::apply_due_actions() {
  const std::size_t listed = builder_->symbols().size();
  for (const auto& split : stocks_.missed_splits(date_, actions_))
    builder_->announce(split, {.by_vendor = true});
  const ActionBook::Due due = actions_.take_due(date_);
  for (const auto& action : due.declared) {
    if (action.stock < listed) builder_->announce(action);
  }
  for (const auto& action : due.reported) {
    if (action.stock < listed && stocks_.watchlist().follows(action.stock, action.ex_date))
      builder_->announce(action, {.by_vendor = true});
  }
  for (const auto& action : due.moved) {
    warn("moved_action",
         fmt::format("ignoring {}'s split or dividend of {}, since the same took effect at the open before",
                     feed_.plan.symbols[action.stock], market::format_date(action.ex_date)));
  }
}

}  // namespace indaba::feeds
