#include "universe/universe.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"

namespace indaba::model {
namespace {

/// A late listing joins once its first price is so many trading days old.
constexpr int kSeasoningDays = 20;

}  // namespace

void Universe::start(const market::StreamStart& start) {
  symbols_ = start.symbols;
  for (const auto& symbol : settings_.symbols) {
    if (!settings_.awaits_listings && std::ranges::find(symbols_, symbol) == symbols_.end())
      throw InputError("universe.symbols names " + symbol + ", which is not in the data");
  }
  stocks_.resize(symbols_.size());
  ranking_days_ = settings_.ranking_days(symbols_.size(), start.intraday);
  ranking_ = LiquidityRanking(settings_.rank_by, ranking_days_, symbols_.size());
  look_up_names();
}

void Universe::open(const market::DayOpen& open) {
  ++day_;
  date_ = open.session.date;
  for (const auto& listing : open.listings) list(listing);
  for (const auto& [stock, symbol] : open.renamings)
    former_symbols_.emplace_back(std::exchange(symbols_[stock], symbol), stock);
  if (!open.listings.empty() || !open.renamings.empty()) look_up_names();
  for (const auto& adjustment : open.adjustments) {
    ranking_.adjust(adjustment);
    if (adjustment.delisted_at) stocks_[adjustment.stock].delisted = true;
  }
}

void Universe::close(const market::DayClose& close) {
  closed_day_ = day_;
  closed_date_ = date_;
  for (market::StockId id = 0; id < stocks_.size(); ++id) {
    Stock& stock = stocks_[id];
    if (close.stock_bars[id].priced() && !stock.first_priced_day) stock.first_priced_day = day_;
    if (close.stock_bars[id].traded()) stock.last_traded_day = day_;
  }
  ranking_.add(close.stock_bars);
  const int since_first_ranking = day_ - ranking_days_;
  const int every = settings_.rerank_days;
  if (since_first_ranking == 0 || (every > 0 && since_first_ranking > 0 && since_first_ranking % every == 0))
    rank();
}

void Universe::choose_from(const UniverseSettings& settings) {
  settings_.symbols = settings.symbols;
  settings_.dropped = settings.dropped;
  look_up_names();
}

std::optional<market::StockId> Universe::awaited(std::span<const market::StockBar> stock_bars) const {
  std::optional<market::StockId> first_unpriced;
  bool any_priced = false;
  for (market::StockId stock = 0; stock < stocks_.size(); ++stock) {
    if (!is_chosen(stock)) continue;
    any_priced = any_priced || stock_bars[stock].priced();
    if (!stock_bars[stock].priced() && !first_unpriced) first_unpriced = stock;
  }
  const bool waited_enough = settings_.stale_days > 0 && day_ > settings_.stale_days;
  return waited_enough && any_priced ? std::nullopt : first_unpriced;
}

template <class WhyIneligible>
const std::vector<market::StockId>& Universe::members_unless(WhyIneligible why) {
  members_.clear();
  for (market::StockId id = 0; id < stocks_.size(); ++id) {
    Stock& stock = stocks_[id];
    stock.was_kept_out_by =
        std::exchange(stock.kept_out_by, named_[id].candidate ? why(id) : Reason::settings);
    // A member that is ineligible leaves for that reason, even on the day of a ranking.
    const bool has_own_reason = stock.kept_out_by && !stock.was_kept_out_by;
    if (named_[id].candidate && !is_chosen(id) && !has_own_reason) stock.kept_out_by = Reason::ranking;
    if (!stock.kept_out_by) members_.push_back(id);
  }
  return members_;
}

const std::vector<market::StockId>& Universe::expected_members() {
  return members_unless([](market::StockId) -> std::optional<Reason> { return std::nullopt; });
}

const std::vector<market::StockId>& Universe::first_members(std::span<const market::StockBar> stock_bars) {
  first_day_traded_ = day_;
  if (closed_day_ == day_) return eligible_members();
  return members_unless([&](market::StockId stock) -> std::optional<Reason> {
    if (stocks_[stock].delisted) return Reason::delisted;
    if (!is_in_index(stock, date_)) return Reason::index;
    return stock_bars[stock].priced() ? std::nullopt : std::optional{Reason::listing};
  });
}

const std::vector<market::StockId>& Universe::eligible_members() {
  return members_unless([this](market::StockId stock) { return why_ineligible(stock); });
}

const std::vector<market::StockId>& Universe::members_at_open() {
  return members_unless([this](market::StockId stock) {
    const bool leaves_at_the_close = stocks_[stock].delisted && !stocks_[stock].kept_out_by;
    return leaves_at_the_close ? std::nullopt : why_ineligible(stock);
  });
}

MemberChange::Reason Universe::reason_for(market::StockId stock, bool joins) const {
  return (joins ? stocks_[stock].was_kept_out_by : stocks_[stock].kept_out_by).value_or(Reason::settings);
}

Roster Universe::roster_of(const std::vector<market::StockId>& members) const {
  Roster roster{members, std::vector<std::vector<std::uint32_t>>(clusters_.size() + 1)};
  for (std::uint32_t place = 0; place < members.size(); ++place) {
    roster.clusters[0].push_back(place);
    for (const auto cluster : named_[members[place]].clusters) roster.clusters[cluster].push_back(place);
  }
  return roster;
}

void Universe::archive(base::Archive& state) {
  state(symbols_, former_symbols_, stocks_, ranking_, ranking_days_, day_, closed_day_, date_, closed_date_,
        first_day_traded_);
  if (state.is_reading()) look_up_names();
}

void Universe::list(const market::Listing& listing) {
  symbols_.push_back(listing.symbol);
  ranking_.list(listing);
  Stock& stock = stocks_.emplace_back(Stock{.kept_out_by = Reason::settings});
  if (listing.history.empty()) return;
  stock.first_priced_day = day_ - static_cast<int>(listing.history.size());
  stock.last_traded_day = closed_day_;
}

/// A stock keeps its first symbol for its own, even if another is later renamed to it.
std::map<std::string_view, market::StockId> Universe::stocks_by_symbol() const {
  std::vector<std::string_view> first_symbols(symbols_.begin(), symbols_.end());
  for (std::size_t i = former_symbols_.size(); i-- > 0;)
    first_symbols[former_symbols_[i].second] = former_symbols_[i].first;

  std::map<std::string_view, market::StockId> ids;
  for (const auto& [symbol, stock] : former_symbols_) ids[symbol] = stock;
  for (market::StockId stock = 0; stock < symbols_.size(); ++stock) ids[symbols_[stock]] = stock;
  for (market::StockId stock = 0; stock < symbols_.size(); ++stock) ids[first_symbols[stock]] = stock;
  return ids;
}

void Universe::look_up_names() {
  const auto ids = stocks_by_symbol();
  named_.assign(symbols_.size(), {.candidate = settings_.symbols.empty()});
  Named absent;
  const auto named = [&](const std::string& symbol) -> Named& {
    const auto found = ids.find(symbol);
    return found == ids.end() ? absent : named_[found->second];
  };

  for (const auto& symbol : settings_.symbols) named(symbol).candidate = true;
  for (const auto& symbol : settings_.dropped) named(symbol).candidate = false;
  if (settings_.memberships) {
    for (const auto& membership : *settings_.memberships)
      named(membership.symbol).memberships.push_back(membership);
  }
  for (std::uint32_t cluster = 1; cluster <= clusters_.size(); ++cluster) {
    for (const auto& symbol : clusters_[cluster - 1].symbols) {
      auto& clusters = named(symbol).clusters;
      if (clusters.empty() || clusters.back() != cluster) clusters.push_back(cluster);
    }
  }
  members_.reserve(symbols_.size());
}

void Universe::rank() {
  members_.clear();
  for (market::StockId stock = 0; stock < stocks_.size(); ++stock) {
    stocks_[stock].ranked_in = false;
    if (named_[stock].candidate && !why_ineligible(stock) && traded_within(stocks_[stock], ranking_days_))
      members_.push_back(stock);
  }
  ranking_.order(members_, symbols_);
  members_.resize(std::min<std::size_t>(members_.size(), settings_.size));
  for (const auto stock : members_) stocks_[stock].ranked_in = true;
  if (settings_.rerank_days == 0) ranking_ = LiquidityRanking();
}

bool Universe::is_chosen(market::StockId stock) const {
  return named_[stock].candidate && (ranking_days_ == 0 || stocks_[stock].ranked_in);
}

bool Universe::is_in_index(market::StockId stock, market::Date date) const {
  const auto covers = [date](const market::Membership& membership) { return membership.covers(date); };
  return !settings_.memberships || std::ranges::any_of(named_[stock].memberships, covers);
}

bool Universe::traded_within(const Stock& stock, int days) const {
  return stock.last_traded_day && closed_day_ - *stock.last_traded_day < days;
}

std::optional<MemberChange::Reason> Universe::why_ineligible(market::StockId id) const {
  const Stock& stock = stocks_[id];
  if (stock.delisted) return Reason::delisted;
  if (!stock.first_priced_day) return Reason::listing;
  if (settings_.stale_days > 0 && !traded_within(stock, settings_.stale_days)) return Reason::stale;
  if (!is_in_index(id, closed_date_)) return Reason::index;
  const bool listed_late = first_day_traded_ && *stock.first_priced_day > *first_day_traded_;
  if (listed_late && closed_day_ - *stock.first_priced_day < kSeasoningDays) return Reason::listing;
  return std::nullopt;
}

}  // namespace indaba::model
