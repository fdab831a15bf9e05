#include "calendar_file.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/error.hpp"
#include "toml_file.hpp"

namespace indaba::config {
namespace {

using market::DayRule;

constexpr int kCalendarVersion = 1;

constexpr std::string_view kXjse =
#include "embedded/XJSE.toml.inc"
    ;
constexpr std::string_view kXnys =
#include "embedded/XNYS.toml.inc"
    ;
constexpr std::string_view kAnyDay =
#include "embedded/any_day.toml.inc"
    ;

constexpr std::chrono::minutes kWholeDay{24 * 60};

std::vector<std::string> weekday_names() {
  return {"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"};
}

/// One table of a calendar file; every fault names its line.
class Fields {
 public:
  Fields(const toml::node& node, const std::vector<std::string>& known) : table_(node.as_table()) {
    if (table_ == nullptr) throw InputError(place_of(node) + ": expected a date or a { table }");
    for (const auto& [key, value] : in_file_order(*table_)) {
      if (std::ranges::find(known, key) != known.end()) continue;
      throw InputError(
          fmt::format("{}: unknown key {}; did you mean {}?", place_of(*value), key, nearest(key, known)));
    }
  }

  bool has(const char* key) const { return table_->contains(key); }

  template <class Held>
  Held get(const char* key, const char* what) const {
    if (const auto value = (*table_)[key].value_exact<Held>()) return *value;
    fail(key, std::string{has(key) ? "must be " : "is missing; it takes "} + what);
  }

  int whole(const char* key, int least, int most, std::optional<int> otherwise = {}) const {
    if (!has(key) && otherwise) return *otherwise;
    const auto number = get<std::int64_t>(key, "a whole number");
    if (number < least || number > most) fail(key, fmt::format("must be from {} to {}", least, most));
    return static_cast<int>(number);
  }

  double percent(const char* key) const {
    const double number = (*table_)[key].value_or(has(key) ? -1.0 : 0.0);
    if (number >= 0 && number <= 50) return number;
    fail(key, "must be a number from 0 to 50");
  }

  std::chrono::minutes time_of_day(const char* key) const {
    const auto time = get<toml::time>(key, "a time such as 09:00:00");
    return std::chrono::minutes{time.hour * 60 + time.minute};
  }

  unsigned choice(const char* key, const std::vector<std::string>& names) const {
    const auto name = get<std::string>(key, "text in quotes");
    try {
      return static_cast<unsigned>(Schema::index_in(names, name));
    } catch (const InputError& error) {
      fail(key, error.what());
    }
  }

  toml::array const& list(const char* key) const {
    static const toml::array kNone;
    if (has(key) && !(*table_)[key].is_array()) fail(key, "must be a list");
    return has(key) ? *(*table_)[key].as_array() : kNone;
  }

  [[noreturn]] void fail(const char* key, const std::string& cause) const {
    throw InputError(fmt::format("{}: {} {}", place_of(has(key) ? *table_->get(key) : *table_), key, cause));
  }

 private:
  const toml::table* table_;
};

DayRule one_day(const toml::date& date) {
  return {.month = date.month, .day = date.day, .from_year = date.year, .to_year = date.year};
}

DayRule day_rule(const Fields& fields) {
  if (fields.has("date")) return one_day(fields.get<toml::date>("date", "a date such as 2018-03-16"));
  DayRule rule;
  rule.easter = fields.has("easter") && fields.get<bool>("easter", "true or false");
  if (!rule.easter) rule.month = fields.whole("month", 1, 12);
  if (fields.has("weekday")) {
    rule.weekday = std::chrono::weekday{fields.choice("weekday", weekday_names())};
    rule.nth = fields.whole("nth", -1, 4);
    if (rule.nth == 0) fields.fail("nth", "must be from 1 to 4, or -1 for the last");
  } else if (!rule.easter) {
    const auto last_day =
        (std::chrono::year{2001} / std::chrono::month{rule.month} / std::chrono::last).day();
    rule.day = fields.whole("day", 1, static_cast<int>(static_cast<unsigned>(last_day)));
  }
  rule.offset_days = fields.whole("offset_days", -366, 366, 0);
  if (fields.has("shift")) {
    rule.shift = static_cast<DayRule::Shift>(
        fields.choice("shift", {"none", "sunday_to_monday", "nearest_weekday", "previous_trading_day"}));
  }
  rule.from_year = fields.whole("from_year", 0, 9999, rule.from_year);
  rule.to_year = fields.whole("to_year", 0, 9999, rule.to_year);
  return rule;
}

std::array<bool, 7> weekdays_in(const Fields& file) {
  const auto names = weekday_names();
  std::array<bool, 7> weekdays{};
  for (const auto& node : file.list("weekdays")) {
    const auto name = std::ranges::find(names, node.value_or(std::string{}));
    if (name == names.end()) file.fail("weekdays", "must list days such as \"sunday\", in small letters");
    weekdays.at(static_cast<std::size_t>(name - names.begin())) = true;
  }
  if (file.list("weekdays").empty()) file.fail("weekdays", "must list at least one day");
  return weekdays;
}

std::vector<market::Break> breaks_in(const Fields& file, const market::CalendarRules& rules) {
  std::vector<market::Break> breaks;
  for (const auto& node : file.list("breaks")) {
    if (!node.is_table())
      file.fail("breaks", "must list tables such as { start = 12:00:00, end = 13:00:00 }");
    const Fields fields(node, {"start", "end"});
    const market::Break pause{fields.time_of_day("start"), fields.time_of_day("end")};
    if (pause.start <= (breaks.empty() ? rules.open : breaks.back().end))
      fields.fail("start", "must be after the open, and after the break before");
    if (pause.end <= pause.start || pause.end >= rules.close - rules.closing_auction)
      fields.fail("end", "must be after the break's start, and before the close");
    breaks.push_back(pause);
  }
  return breaks;
}

market::CalendarRules calendar_rules(const toml::table& table) {
  const Fields file(table,
                    {"version", "name", "timezone", "open", "close", "closing_auction_minutes",
                     "transfer_tax_percent", "price_unit", "weekdays", "breaks", "holidays", "early_closes"});
  if (file.whole("version", 1, 1'000'000) > kCalendarVersion)
    file.fail("version", "is newer than this program");

  market::CalendarRules rules;
  rules.name = file.get<std::string>("name", "text in quotes");
  const auto zone = file.get<std::string>("timezone", "text in quotes");
  try {
    rules.zone = load_time_zone(zone);
  } catch (const InputError& error) {
    file.fail("timezone", fmt::format("is an {}", error.what()));
  }
  rules.open = file.time_of_day("open");
  rules.closing_auction = std::chrono::minutes{file.whole("closing_auction_minutes", 0, 120, 0)};
  const auto close_in = [&](const Fields& fields) {
    auto close = fields.time_of_day("close");
    if (close.count() == 0) close = kWholeDay;
    if (close - rules.closing_auction <= rules.open)
      fields.fail("close",
                  "must be after the open, or 00:00:00 for midnight; a session cannot run past that");
    return close;
  };
  rules.close = close_in(file);
  if (file.has("weekdays")) rules.weekdays = weekdays_in(file);
  rules.breaks = breaks_in(file, rules);
  rules.transfer_tax_percent = file.percent("transfer_tax_percent");
  // A copy of the JSE's calendar may be older than the key.
  const char* const usual_unit = zone == "Africa/Johannesburg" ? "ZAc" : "";
  const auto unit =
      file.has("price_unit") ? file.get<std::string>("price_unit", "text in quotes") : usual_unit;
  try {
    rules.price_unit = price_unit_named(unit);
  } catch (const InputError& error) {
    file.fail("price_unit", error.what());
  }

  std::vector<std::string> keys{"name", "date",        "easter", "month",     "day",    "weekday",
                                "nth",  "offset_days", "shift",  "from_year", "to_year"};
  for (const auto& node : file.list("holidays")) {
    rules.holidays.push_back(node.is_date() ? one_day(node.as_date()->get()) : day_rule({node, keys}));
  }
  keys.emplace_back("close");
  for (const auto& node : file.list("early_closes")) {
    const Fields fields(node, keys);
    rules.early_closes.push_back({day_rule(fields), close_in(fields)});
  }
  return rules;
}

toml::table calendar_table(const MarketSettings& settings) {
  const auto built_in = built_in_calendar(settings.calendar);
  if (!built_in && !std::filesystem::exists(settings.calendar)) {
    throw InputError(
        fmt::format("market.calendar must be XJSE or XNYS, in capitals, or data, or a calendar file, and "
                    "there is no file {}",
                    settings.calendar));
  }
  return built_in ? parse_toml(*built_in, settings.calendar) : read_toml(settings.calendar);
}

}  // namespace

std::optional<std::string_view> built_in_calendar(std::string_view name) {
  if (name == "XJSE") return kXjse;
  if (name == "XNYS") return kXnys;
  if (name == kCalendarOfTheData) return kAnyDay;
  return std::nullopt;
}

market::PriceUnit price_unit_named(const std::string& code) {
  if (code.empty()) return {};
  if (const auto unit = market::PriceUnit::parse(code)) return *unit;
  throw InputError("must be a currency's three capitals, such as ZAR or USD, or else ZAc, GBp, ILA or KWF");
}

std::string zone_name(const MarketSettings& settings) {
  return calendar_table(settings)["timezone"].value_or(std::string{"UTC"});
}

market::PriceUnit price_unit(const Config& config) { return load_calendar(config.market).price_unit(); }

market::Calendar load_calendar(const MarketSettings& settings) {
  auto rules = calendar_rules(calendar_table(settings));
  if (!settings.price_unit.code.empty()) rules.price_unit = settings.price_unit;
  rules.follows_the_data = settings.calendar == kCalendarOfTheData;
  const auto bar = settings.grid.bar_length;
  const auto first_bar_end =
      rules.open + (settings.grid.skip_open + 2 * bar - std::chrono::minutes{1}) / bar * bar;
  if (first_bar_end > rules.close - rules.closing_auction - settings.grid.skip_close) {
    throw InputError(
        "market.bar_minutes, market.skip_open_minutes and market.skip_close_minutes leave no bar to trade in "
        "a day");
  }
  return market::Calendar{std::move(rules)};
}

}  // namespace indaba::config
