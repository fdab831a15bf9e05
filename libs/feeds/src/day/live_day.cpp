#include "day/live_day.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;
using market::Observation;
using market::Timestamp;

constexpr auto kLateAuction = 60s;  // A closing auction ends at a random moment.
constexpr auto kOfficialSortsAt = kLateAuction + 1s;

}  // namespace

std::string_view name_of(Outcome outcome) {
  constexpr std::array kNames{"accepted", "corrected", "repeated", "late", "revised", "premature", "ignored"};
  return kNames.at(static_cast<std::size_t>(outcome));
}

LiveDay::LiveDay(const market::Calendar& calendar, const DayRules& rules, std::size_t stocks,
                 std::optional<Timestamp> released_until, Timestamp now)
    : calendar_(&calendar),
      rules_(rules),
      stocks_(stocks),
      session_(session_after(calendar, released_until.value_or(now))),
      released_until_(released_until.value_or(Timestamp::min())),
      remembered_after_(released_until_),
      last_progress_at_(now) {}

Outcome LiveDay::add(const Observation& observation, Timestamp now) {
  if (observation.time > now + kClockSkew) return Outcome::premature;
  const auto session = calendar_->session(calendar_->zone().date_at(observation.time));
  const bool is_official = observation.kind == Observation::Kind::daily;
  const bool is_trade = observation.kind == Observation::Kind::trade;
  if (!session || (!is_official && !rules_.intraday)) return Outcome::outside;
  const auto closing_trades = session->continuous_end < session->close ? kLateAuction : 1s;
  if (observation.time > session->close + (is_trade ? closing_trades : 0s)) return Outcome::outside;
  if (released_until_ == Timestamp::min() && session->date < session_.date) session_ = *session;

  Key key{observation.time + (is_official ? kOfficialSortsAt : 0s), observation.kind, observation.stock,
          std::max(observation.nth, 0)};
  if (session->date < session_.date || observation.time <= released_until_) {
    return is_trade ? Outcome::late : compare_with_released(key, observation);
  }
  if (is_trade && observation.nth < 0) key = next_trade_key(key);
  if (observation.kind == Observation::Kind::bar) drop_samples_within(observation);
  const auto [place, is_new] = waiting_.try_emplace(key, observation);
  if (is_new) return Outcome::fresh;
  if (is_trade) return Outcome::repeat;
  return std::exchange(place->second, observation) == observation ? Outcome::repeat : Outcome::correction;
}

Outcome LiveDay::compare_with_released(const Key& key, const Observation& observation) {
  if (observation.time <= remembered_after_) return Outcome::repeat;
  const auto [place, is_new] = released_.try_emplace(key, observation.bar);
  if (is_new) return Outcome::late;
  return std::exchange(place->second, observation.bar) == observation.bar ? Outcome::repeat
                                                                          : Outcome::revision;
}

LiveDay::Key LiveDay::next_trade_key(const Key& first) const {
  Key key = first;
  std::get<int>(key) = std::numeric_limits<int>::max();
  const auto after = waiting_.upper_bound(key);
  const bool follows_another = after != waiting_.begin() && std::prev(after)->first >= first;
  std::get<int>(key) = follows_another ? std::get<int>(std::prev(after)->first) + 1 : 0;
  return key;
}

void LiveDay::drop_samples_within(const Observation& bar) {
  auto entry = waiting_.lower_bound({bar.time - rules_.grid.bar_length + 1s, Observation::Kind::bar, 0, 0});
  while (entry != waiting_.end() && entry->second.time <= bar.time) {
    const bool superseded = entry->second.sampled && entry->second.stock == bar.stock;
    entry = superseded ? waiting_.erase(entry) : std::next(entry);
  }
}

void LiveDay::reach(Timestamp time, Timestamp now) {
  if (time <= reached_) return;
  reached_ = time;
  last_progress_at_ = now;
  if (!progress_.empty() && progress_.back().at == now) progress_.pop_back();
  progress_.push_back({time, now});
}

void LiveDay::recall(Timestamp time, Timestamp now) { recalled_ = {std::max(recalled_.reached, time), now}; }

void LiveDay::report(market::StockId stock, Timestamp time) {
  stocks_[stock].reported = std::max(stocks_[stock].reported, time);
}

void LiveDay::settle(market::StockId stock, market::Date date) {
  stocks_[stock].settled = std::max(stocks_[stock].settled, date);
}

void LiveDay::set_followed(market::StockId stock, bool followed) {
  if (stock >= stocks_.size()) stocks_.resize(stock + 1);
  stocks_[stock].followed = followed;
}

Timestamp LiveDay::next_bar_end(Timestamp after) const {
  return rules_.grid.bar_end(session_, std::max(after, session_.open) + 1s);
}

Timestamp LiveDay::grace_ends(Timestamp time) const {
  const auto first = std::ranges::lower_bound(progress_, time, {}, &Progress::reached);
  return first == progress_.end() ? Timestamp::max() : first->at + rules_.grace;
}

Timestamp LiveDay::close_deadline() const {
  const Timestamp seen = std::min(std::max(reached_, recalled_.reached), session_.close);
  if (seen < window_end(session_, rules_.grid)) return Timestamp::max();
  const Timestamp patience = seen <= reached_ ? grace_ends(seen) : recalled_.at + rules_.grace;
  return std::max(session_.close + rules_.close_deadline, patience);
}

bool LiveDay::all_settled() const {
  return std::ranges::all_of(
      stocks_, [this](const Stock& stock) { return !stock.is_awaited() || stock.settled >= session_.date; });
}

Timestamp LiveDay::all_reported() const {
  Timestamp until = reached_;
  for (const auto& stock : stocks_) {
    if (stock.is_awaited() && stock.settled < session_.date) until = std::min(until, stock.reported);
  }
  return until;
}

std::optional<Release> LiveDay::release(Timestamp heard_at) {
  const Timestamp deadline = close_deadline();
  if (deadline != Timestamp::max() && (all_settled() || heard_at >= deadline))
    return take(session_.close, true);
  if (!rules_.intraday) return std::nullopt;

  // The last bar goes with the day's end, since a closing trade may be stamped after the close.
  const Timestamp complete = all_reported();
  std::optional<Timestamp> until;
  for (Timestamp end = next_bar_end(released_until_); end < session_.close; end = next_bar_end(end)) {
    if (end > complete && heard_at < grace_ends(end)) break;
    until = end;
  }
  return until ? std::optional{take(*until, false)} : std::nullopt;
}

Release LiveDay::take(Timestamp until, bool ends_day) {
  Release release{session_, until, ends_day, {}, {}};
  std::vector<bool> heard(stocks_.size());
  const Timestamp last_key = ends_day ? until + kOfficialSortsAt : until;
  while (!waiting_.empty() && std::get<Timestamp>(waiting_.begin()->first) <= last_key) {
    const auto& [key, observation] = *waiting_.begin();
    if (observation.kind != Observation::Kind::trade) released_[key] = observation.bar;
    if (ends_day ? observation.kind == Observation::Kind::daily
                 : observation.time > until - rules_.grid.bar_length) {
      heard[observation.stock] = true;
    }
    release.observations.push_back(observation);
    waiting_.erase(waiting_.begin());
  }
  for (market::StockId stock = 0; stock < stocks_.size(); ++stock) {
    const bool was_quiet = !ends_day && stocks_[stock].reported >= until;
    if (!heard[stock] && !was_quiet && stocks_[stock].is_awaited()) release.missing.push_back(stock);
  }
  released_until_ = until;
  // The newest entry stays: the close's deadline counts from it.
  while (progress_.size() > 1 && progress_.front().reached <= until) progress_.pop_front();
  if (ends_day) {
    const Timestamp midnight = start_of(*calendar_, session_.date);
    remembered_after_ = std::max(remembered_after_, midnight);
    released_.erase(released_.begin(), released_.lower_bound({midnight, Observation::Kind::bar, 0, 0}));
    session_ = session_after(*calendar_, until);
  }
  return release;
}

Timestamp LiveDay::deadline() const {
  const Timestamp end = next_bar_end(released_until_);
  return rules_.intraday && end < session_.close ? std::min(grace_ends(end), close_deadline())
                                                 : close_deadline();
}

Timestamp LiveDay::silent_at() const {
  const Timestamp overdue =
      std::max(session_.close + rules_.close_deadline, last_progress_at_) + rules_.silence;
  if (!rules_.intraday) return overdue;
  const market::Session session = session_after(*calendar_, last_progress_at_ - rules_.delay);
  Timestamp silent = std::max(last_progress_at_, session.open + rules_.delay) + rules_.silence;
  // After a break, the count starts again.
  const Timestamp resumed = rules_.grid.stretch_at(session, silent - rules_.delay).start;
  silent = std::max(silent, resumed + rules_.delay + rules_.silence);
  return silent <= session.continuous_end + rules_.delay ? std::min(silent, overdue) : overdue;
}

}  // namespace indaba::feeds
