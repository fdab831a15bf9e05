#include "plan.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <fstream>
#include <random>
#include <set>

#include <fmt/core.h>

#include "base/error.hpp"
#include "config/version.hpp"
#include "feeds/watchlist.hpp"
#include "mend/symbol.hpp"

namespace indaba::feeds {
namespace {

using config::FeedKind;

constexpr std::size_t kMaxSymbols = 2000;
constexpr std::size_t kMaxSecretBytes = 1024;
constexpr int kWarmUpDays = 250;

struct Defaults {
  std::string_view name;
  std::string_view url;
  std::string_view jse_suffix;
  std::string_view us_suffix;
  int delay_minutes;
  int grace_seconds;
  int close_wait_minutes;
  int close_deadline_minutes;
  int requests_per_minute;
};

/// In the order of FeedKind, from `push`.
constexpr std::array<Defaults, 4> kDefaults{{
    {"push", "tcp://127.0.0.1:5706", "", "", 0, 10, 0, 60, 1},
    {"yahoo", "https://query2.finance.yahoo.com", ".JO", "", 15, 120, 30, 120, 60},
    {"eodhd", "https://eodhd.com/api", ".JSE", ".US", 20, 120, 180, 480, 600},
    {"alpaca", "wss://stream.data.alpaca.markets/v2/iex", "", "", 0, 35, 20, 120, 180},
}};

/// Zones have no names here, but their histories tell Toronto from New York.
bool keeps_time_of(const market::Calendar& calendar, const std::string& zone_name) {
  const market::TimeZone zone = config::load_time_zone(zone_name);
  const market::Date end = market::make_date(2025, 1, 1);
  for (market::Date day = market::make_date(1940, 1, 1); day < end; day += std::chrono::weeks{1}) {
    if (calendar.zone().offset_at(day) != zone.offset_at(day)) return false;
  }
  return true;
}

/// It goes by the zone, since a user's copy of a calendar may have any name.
std::string_view default_suffix(const Defaults& defaults, const market::Calendar& calendar) {
  if (defaults.jse_suffix.empty()) return {};  // The feed marks no exchange.
  if (keeps_time_of(calendar, "Africa/Johannesburg")) return defaults.jse_suffix;
  if (keeps_time_of(calendar, "America/New_York")) return defaults.us_suffix;
  throw InputError(fmt::format("set feed.suffix to {}'s mark for the exchange of the calendar {}",
                               defaults.name, calendar.name()));
}

void name_symbols(Plan& plan, const config::Config& config) {
  plan.symbols = stream_settings_of(config).symbols;
  check_symbols(plan.settings, plan.symbols);
  for (const auto& symbol : plan.symbols) plan.vendor_symbols.push_back(vendor_symbol(plan.settings, symbol));
  for (const auto& spelling : config.model.universe.symbols) {
    if (!plan.stock_called(spelling))
      throw InputError(fmt::format("universe.symbols has {}, which feed.symbols lacks", spelling));
  }
}

/// A scale that turns one of the currency's units into the other says which of them the vendor uses.
market::PriceUnit vendor_unit(const market::PriceUnit& market_unit, double price_scale) {
  const double ratio = market_unit.minor().per_currency;
  if (price_scale == ratio) return market_unit.major();
  return price_scale == 1 / ratio ? market_unit.minor() : market_unit;
}

void name_addresses(Plan& plan) {
  const auto& feed = plan.settings;
  plan.http = plan.stream = Url::parse(feed.url, "feed.url");
  if (feed.kind == FeedKind::eodhd && plan.http.path.empty()) plan.http.path = "/api";
  if (feed.kind == FeedKind::alpaca) {
    if (plan.stream.path.empty()) plan.stream.path = "/v2/iex";
    plan.http.path.clear();
    if (plan.http.host.starts_with("stream.data."))
      plan.http.host.erase(0, std::string_view{"stream."}.size());
    if (!feed.history_url.empty()) plan.http = Url::parse(feed.history_url, "feed.history_url");
  }
  for (const Url* url : {&plan.http, &plan.stream}) {
    if (url->is_loopback()) continue;
    if (feed.rehearse_from) {
      throw InputError("feed.rehearse_from needs feed.url on this machine, since a rehearsal does not wait");
    }
    if (!url->secure && feed.kind != FeedKind::yahoo) {
      throw InputError(fmt::format("the key would go to {} unencrypted; use https or wss", url->host));
    }
  }
}

void check_rehearsal(const config::FeedSettings& feed) {
  if (feed.rehearse_from.has_value() != feed.rehearse_until.has_value() ||
      feed.rehearse_from > feed.rehearse_until) {
    throw InputError("feed.rehearse_from and feed.rehearse_until go together, the first before the second");
  }
}

}  // namespace

Plan make_plan(const config::Config& config, const market::Calendar& calendar) {
  if (config.feed.kind == FeedKind::file) throw InputError("feed.kind is `file`, which is not a live feed");
  const Defaults& defaults = kDefaults.at(static_cast<std::size_t>(config.feed.kind) - 1);
  Plan plan{config.feed, std::string{defaults.name}};
  auto& feed = plan.settings;
  if (feed.url.empty()) feed.url = defaults.url;
  if (feed.user_agent.empty()) feed.user_agent = fmt::format("indaba/{}", config::version());
  if (feed.suffix.empty()) feed.suffix = default_suffix(defaults, calendar);
  if (!feed.intraday && !config.data.bars.empty()) {
    throw InputError("feed.intraday is false, so history goes in data.daily, not in data.bars");
  }
  if (calendar.follows_the_data() && feed.kind != FeedKind::push)
    throw InputError(
        "a vendor's feed must know the trading days ahead; set market.calendar to a calendar file");
  check_rehearsal(feed);
  name_symbols(plan, config);
  plan.mends_units = config.data.unit_flips != config::UnitFlips::leave;
  plan.vendor_unit = vendor_unit(calendar.price_unit(), feed.price_scale);
  if (feed.kind != FeedKind::push) name_addresses(plan);

  const market::BarGrid grid = calendar.with_breaks(config.market.grid);
  const bool is_delayed_stream = plan.stream.path.ends_with("/delayed_sip");
  plan.rules = {
      grid,
      feed.intraday,
      std::chrono::minutes{feed.delay_minutes.value_or(is_delayed_stream ? 15 : defaults.delay_minutes)},
      std::chrono::seconds{feed.grace_seconds.value_or(defaults.grace_seconds)},
      std::chrono::minutes{feed.close_deadline_minutes.value_or(defaults.close_deadline_minutes)},
      feed.silence_minutes ? std::chrono::minutes{*feed.silence_minutes}
                           : std::max(std::chrono::minutes{15}, 3 * grid.bar_length)};
  if (feed.kind == FeedKind::alpaca && plan.rules.delay.count() > 0) plan.history_margin = kClockSkew;
  plan.close_wait = std::max<std::chrono::seconds>(std::chrono::minutes{defaults.close_wait_minutes},
                                                   plan.rules.delay + plan.rules.grace);
  plan.sample_every = std::chrono::seconds{feed.kind == FeedKind::eodhd ? 60 : 0};
  plan.history_days = feed.history_days.value_or(
      kWarmUpDays + config.model.universe.ranking_days(plan.symbols.size(), plan.settings.intraday));
  plan.requests_per_minute = feed.requests_per_minute.value_or(defaults.requests_per_minute);
  plan.jitter_seed = feed.rehearse_from ? 1 : std::random_device{}();
  return plan;
}

std::optional<market::StockId> Plan::stock_called(std::string_view spelling) const {
  const std::string symbol = mend::plain_symbol(spelling);
  if (const auto found = std::ranges::find(symbols, symbol); found != symbols.end())
    return static_cast<market::StockId>(found - symbols.begin());
  const auto renamed = other_names.find(symbol);
  return renamed == other_names.end() ? std::nullopt : std::optional{renamed->second};
}

void check_symbols(const config::FeedSettings& settings, const std::vector<std::string>& symbols) {
  if (symbols.empty()) throw InputError("a live feed needs feed.symbols or universe.symbols");
  if (symbols.size() > kMaxSymbols)
    throw InputError(fmt::format("a feed takes at most {} symbols", kMaxSymbols));
  std::set<std::string> spellings;
  for (const auto& symbol : symbols) {
    if (!spellings.insert(vendor_symbol(settings, symbol)).second)
      throw InputError(fmt::format("the feed's symbols name {} twice", symbol));
  }
}

std::string vendor_symbol(const config::FeedSettings& settings, std::string symbol) {
  if (settings.kind == FeedKind::push) return symbol + settings.suffix;
  if (symbol.ends_with(settings.suffix)) symbol.resize(symbol.size() - settings.suffix.size());
  // A class of shares: BRK.B at Alpaca, and BRK-B at the others. But Yahoo's VOD.L names an exchange.
  const std::size_t mark = symbol.find_last_of("./- ");
  const bool has_class = mark != std::string::npos && mark > 0 && mark + 2 == symbol.size();
  const bool names_exchange = settings.kind == FeedKind::yahoo && settings.suffix.empty() && has_class &&
                              symbol[mark] == '.' &&
                              std::string_view{"FLTV"}.find(symbol.back()) != std::string::npos;
  if (has_class && !names_exchange) symbol[mark] = settings.kind == FeedKind::alpaca ? '.' : '-';
  return symbol + settings.suffix;
}

std::string read_secret(const std::filesystem::path& file, std::string_view key, const char* variable) {
  std::string secret;
  if (!file.empty()) {
    std::ifstream input(file);
    // The path is not quoted either: a key pasted in its place is an easy mistake.
    if (!input) throw InputError(fmt::format("the file that {} names cannot be opened", key));
    secret.resize(kMaxSecretBytes + 1);
    input.read(secret.data(), static_cast<std::streamsize>(secret.size()));
    secret.resize(static_cast<std::size_t>(input.gcount()));
    if (secret.starts_with("\xEF\xBB\xBF")) secret.erase(0, 3);
  } else if (const char* value = std::getenv(variable)) {
    secret = value;
  } else {
    throw InputError(fmt::format("this feed needs a key: set {}, or {} in the environment", key, variable));
  }
  secret.erase(0, secret.find_first_not_of(" \t\r\n"));
  secret.erase(secret.find_last_not_of(" \t\r\n") + 1);
  if (secret.empty() || secret.size() > kMaxSecretBytes ||
      std::ranges::any_of(secret, [](char c) { return c <= ' ' || c > '~'; })) {
    throw InputError(fmt::format("{} must hold the key alone, as one word", file.empty() ? variable : key));
  }
  return secret;
}

}  // namespace indaba::feeds
