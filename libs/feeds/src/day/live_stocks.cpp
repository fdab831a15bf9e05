#include "day/live_stocks.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.hpp"
#include "feeds/listing_history.hpp"
#include "files/actions_file.hpp"

namespace indaba::feeds {

LiveStocks::LiveStocks(Plan& plan, const Resume& resume, files::Renames::Renamed renamed)
    : plan_(&plan),
      first_(resume.start ? resume.start->symbols : plan.symbols),
      watchlist_(first_),
      listed_(first_.size()),
      renamed_(std::move(renamed)) {
  const auto& followed = resume.changes.empty() ? first_ : resume.changes.back().settings.symbols;
  if (plan.symbols != followed) {
    throw InputError(fmt::format(
        "the journal follows {}, which is not what feed.symbols or universe.symbols ask for; set them back, "
        "start, and apply the new file with `indabad change`, or use a new state folder",
        fmt::join(followed, ", ")));
  }
  for (const auto& [after, settings] : resume.changes) change(after, settings.symbols);
  for (const auto& event : resume.recent) {
    if (const auto* close = std::get_if<market::DayClose>(&event)) listed_ = close->stock_bars.size();
    if (const auto* open = std::get_if<market::DayOpen>(&event)) {
      for (const auto& listing : open->listings) list(listing);
    }
    // The first open may follow listings that it does not show, but then a close follows it.
    if (holds_alternative<market::DayClose>(event)) listed_closes_.clear();
  }
  waiting_.clear();
}

std::vector<std::string> LiveStocks::listed() const {
  return {watchlist_.symbols().begin(), watchlist_.symbols().begin() + static_cast<std::ptrdiff_t>(listed_)};
}

void LiveStocks::check(const std::vector<std::string>& wanted, const config::DataSettings& data) const {
  check_symbols(plan_->settings, wanted);
  const files::Renames renames = files::read_renames(data, watchlist_.symbols());
  for (const auto& symbol : wanted) {
    if (std::ranges::count(watchlist_.symbols(), symbol) > 0) continue;
    for (const auto& known : watchlist_.symbols()) {
      const bool is_alike = vendor_symbol(plan_->settings, known) == vendor_symbol(plan_->settings, symbol);
      if (is_alike || renames.stock_of(symbol) == known) {
        throw InputError(
            fmt::format("{0} is the stock that the stream has as {1}; keep {1} in the configuration, since "
                        "it is asked for "
                        "by its symbol of the day anyway",
                        symbol, known));
      }
    }
  }
}

void LiveStocks::change(market::Date after, const std::vector<std::string>& wanted) {
  watchlist_.change(after, wanted);
  plan_->symbols = watchlist_.symbols();
  respell(after);
}

bool LiveStocks::is_past(market::StockId stock, market::Date date) const {
  const Watchlist::Entry& entry = watchlist_[stock];
  return !watchlist_.follows(stock, date) && entry.absent_until != market::Date::max() &&
         last_open_ <= entry.absent_until;
}

bool LiveStocks::lacks_past(market::StockId stock, market::Date date) const {
  const auto known = pasts_.find(stock);
  return watchlist_.joins(stock, last_open_, date) && (known == pasts_.end() || !known->second.is_complete);
}

std::vector<market::StockId> LiveStocks::newcomers_on(market::Date date) const {
  std::vector<market::StockId> stocks;
  for (auto stock = static_cast<market::StockId>(listed_); stock < watchlist_.size(); ++stock) {
    if (watchlist_[stock].listed_after < date) stocks.push_back(stock);
  }
  return stocks;
}

void LiveStocks::list(market::Listing listing) {
  const auto stock = static_cast<market::StockId>(listed_++);
  if (!listing.history.empty()) listed_closes_[stock] = listing.history.back().bar.close;
  waiting_.push_back(std::move(listing));
}

void LiveStocks::widen(std::vector<market::StockBar>& stock_bars) const {
  while (stock_bars.size() < listed_) {
    const auto close = listed_closes_.find(static_cast<market::StockId>(stock_bars.size()));
    stock_bars.push_back(close == listed_closes_.end()
                             ? market::StockBar{}
                             : market::StockBar{market::Bar::flat(close->second), market::Quality::carried});
  }
}

std::vector<market::CorporateAction> LiveStocks::missed_splits(market::Date date,
                                                               const ActionBook& book) const {
  std::vector<market::CorporateAction> splits;
  for (const auto& [stock, past] : pasts_) {
    const Watchlist::Entry& entry = watchlist_[stock];
    if (entry.absent_after == market::Date::min() || !watchlist_.joins(stock, last_open_, date)) continue;
    const auto declared = book.declared_for(stock);  // Those were applied meanwhile.
    double ratio = 1;
    for (const auto& [ex_date, action] : past.actions) {
      if (std::ranges::count(declared, ex_date, &market::CorporateAction::ex_date) == 0)
        ratio *= action.split;
    }
    if (ratio != 1) splits.push_back({date, stock, ratio, 0});
  }
  return splits;
}

void LiveStocks::respell(market::Date date) {
  plan_->vendor_symbols.clear();
  plan_->other_names.clear();
  for (market::StockId stock = 0; stock < watchlist_.size(); ++stock) {
    const std::string& symbol = watchlist_.symbols()[stock];
    plan_->vendor_symbols.push_back(vendor_symbol(plan_->settings, renames_.name_on(symbol, date)));
    for (const auto& name : renames_.names_of(symbol)) {
      if (name != symbol) plan_->other_names[name] = stock;
    }
  }
}

void LiveStocks::add_to(market::DayOpen& open) {
  auto newcomer = static_cast<market::StockId>(listed_ - waiting_.size());
  for (auto& listing : std::exchange(waiting_, {})) add_listing(open, newcomer++, std::move(listing));
  open.renamings = renames_.renamings_on(open.session.date, listed(), renamed_);
}

void LiveStocks::follow(const market::DayOpen& open) {
  last_open_ = open.session.date;
  for (const auto& [stock, name] : open.renamings) renamed_[watchlist_.symbols()[stock]] = name;
  std::erase_if(pasts_, [this](const auto& entry) { return watchlist_.follows(entry.first, last_open_); });
}

}  // namespace indaba::feeds
