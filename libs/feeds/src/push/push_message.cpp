#include "push/push_message.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "files/signals_file.hpp"
#include "vendors/reply_json.hpp"
#include "wire_time.hpp"

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;
using market::Observation;

constexpr int kPushVersion = 1;
constexpr int kMaxDepth = 8;
constexpr double kMaxNumber = 1e15;

std::string quoted_briefly(const std::string& text) {
  return '"' + base::printable(text.substr(0, 40)) + '"';
}

/// One object of a message. What does not fit throws InputError with its place.
class Fields {
 public:
  Fields(const Json& object, std::string place, std::initializer_list<std::string_view> known)
      : object_(&object), place_(std::move(place)) {
    if (!object.is_object()) throw InputError(fmt::format("{} must be a JSON object", place_));
    for (const auto& entry : object.items()) {
      if (std::ranges::find(known, entry.key()) != known.end()) continue;
      throw InputError(fmt::format("{} has the unknown field {}; its fields are {}", place_,
                                   quoted_briefly(entry.key()), fmt::join(known, ", ")));
    }
  }

  bool has(const char* name) const { return !member(*object_, name).is_null(); }

  [[noreturn]] void fail(const char* name, std::string_view cause) const {
    throw InputError(fmt::format("{}.{} {}", place_, name, cause));
  }

  double amount(const char* name) const {
    const Json& value = member(*object_, name);
    if (!value.is_number() || value < 0 || value > kMaxNumber) fail(name, "must be a number from 0 to 1e15");
    return value.get<double>();
  }

  double positive(const char* name) const {
    const Json& value = member(*object_, name);
    if (!value.is_number() || value < 1 / kMaxNumber) fail(name, "must be a number above 0");
    return amount(name);
  }

  std::string text(const char* name) const {
    if (!member(*object_, name).is_string()) fail(name, "must be a string");
    return member(*object_, name).get<std::string>();
  }

  market::Date date(const char* name) const {
    const auto date = market::parse_date(text(name));
    if (!date) fail(name, "must be a date such as 2025-03-03");
    return *date;
  }

  market::Timestamp time(const char* name, market::Timestamp latest) const {
    const auto time = parse_wire_time(text(name));
    if (!time) fail(name, "must be a time with its offset, such as 2025-03-03T09:15:00+02:00");
    if (*time > latest) fail(name, "is in the future; send a bar once it has ended");
    return *time;
  }

  market::StockId stock(const Plan& plan) const {
    const auto found = plan.stock_called(text("symbol"));
    if (!found) fail("symbol", quoted_briefly(text("symbol")) + " is not in feed.symbols");
    return *found;
  }

  market::Bar bar(double scale) const {
    const double close = positive("close");
    const auto price = [&](const char* name) { return (has(name) ? positive(name) : close) * scale; };
    return {price("open"), price("high"), price("low"), close * scale, has("volume") ? amount("volume") : 0};
  }

  /// Each of `values`, with its place among the names.
  std::vector<std::pair<std::uint32_t, double>> signal_values(std::span<const std::string> names) const {
    const Json& values = member(*object_, "values");
    if (!values.is_object()) fail("values", "must be an object such as {\"forecast\": 0.01}");
    std::vector<std::pair<std::uint32_t, double>> found;
    for (const auto& [key, value] : values.items()) {
      const auto name = std::ranges::find(names, files::signal_name(key));
      if (name == names.end()) {
        fail("values", fmt::format("has {}, which data.signals had no column for when the stream began",
                                   quoted_briefly(key)));
      }
      if (value.is_null()) continue;
      if (!value.is_number()) fail("values", fmt::format("must have a number for {}", *name));
      found.emplace_back(static_cast<std::uint32_t>(name - names.begin()), value.get<double>());
    }
    return found;
  }

 private:
  const Json* object_;
  std::string place_;
};

template <class Read>
void read_list(const Json& message, const char* list, std::initializer_list<std::string_view> known,
               Read read) {
  const Json& items = member(message, list);
  if (!items.is_null() && !items.is_array()) throw InputError(fmt::format("{} must be a list", list));
  for (std::size_t i = 0; i < items.size(); ++i)
    read(Fields(items[i], fmt::format("{}[{}]", list, i), known));
}

void read_lists(const Json& json, const Plan& plan, const market::Calendar& calendar,
                market::Timestamp latest, PushMessage& message) {
  const double scale = plan.settings.price_scale;
  read_list(json, "bars", {"symbol", "time", "open", "high", "low", "close", "volume"},
            [&](const Fields& bar) {
              message.items.push_back({Observation::Kind::bar, bar.stock(plan),
                                       calendar.within_its_day(bar.time("time", latest)), bar.bar(scale)});
            });
  read_list(json, "trades", {"symbol", "time", "price", "volume", "nth"}, [&](const Fields& trade) {
    const auto bar = market::Bar::flat(trade.positive("price") * scale, trade.amount("volume"));
    message.items.push_back({Observation::Kind::trade, trade.stock(plan),
                             calendar.within_its_day(trade.time("time", latest - 1s) + 1s), bar});
    if (!trade.has("nth")) return;
    if (trade.amount("nth") > 1e6) trade.fail("nth", "must count from 0 within each second");
    message.items.back().nth = static_cast<int>(trade.amount("nth"));
  });
  read_list(json, "closes", {"symbol", "date", "open", "high", "low", "close", "volume"},
            [&](const Fields& close) {
              const market::Date date = close.date("date");
              const auto session = calendar.session(date);
              const market::Timestamp time = session ? session->close : start_of(calendar, date);
              if (time > latest) close.fail("date", "is a day that has not closed yet");
              message.items.push_back({Observation::Kind::daily, close.stock(plan), time, close.bar(scale)});
            });
  read_list(json, "actions", {"symbol", "date", "split", "dividend", "delist"}, [&](const Fields& action) {
    message.actions.push_back({action.date("date"), action.stock(plan),
                               action.has("split") ? action.positive("split") : 1,
                               action.has("dividend") ? action.amount("dividend") * scale : 0});
    if (action.has("delist")) message.actions.back().delisted_at = action.amount("delist") * scale;
  });
}

market::KnownFrom when_known(const Fields& row, const market::Calendar& calendar, market::Timestamp latest,
                             config::SignalsKnown dated) {
  if (row.has("time") == row.has("date")) row.fail("time", "or date must be given, but not both");
  if (row.has("date")) {
    if (start_of(calendar, row.date("date")) > latest) row.fail("date", "is in the future");
    return files::known_from(row.date("date"), dated, calendar);
  }
  const market::Timestamp time = row.time("time", market::Timestamp::max());
  if (time > latest) row.fail("time", "is in the future; give the time at which the values became known");
  // What comes a fraction of a second after a step is too late for it.
  const std::string text = row.text("time");
  const auto point = text.find('.');
  const auto after_zeros = point == std::string::npos ? point : text.find_first_not_of('0', point + 1);
  return {time + (after_zeros != std::string::npos && std::isdigit(text[after_zeros]) != 0 ? 1s : 0s)};
}

Json parse_shallow(std::string_view text) {
  try {
    return Json::parse(text, [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
      if (depth > kMaxDepth) throw InputError("the message is nested too deeply");
      return true;
    });
  } catch (const Json::parse_error& error) {
    throw InputError(fmt::format("the message is not JSON, at byte {}", error.byte));
  } catch (const Json::out_of_range&) {
    throw InputError("the message has a number that is too large");
  }
}

}  // namespace

PushMessage read_push_message(std::string_view text, const Plan& plan, const market::Calendar& calendar,
                              market::Timestamp latest, const SignalTerms& terms) {
  PushMessage message;
  try {
    const Json json = parse_shallow(text);
    if (const Json& id = member(json, "id"); id.is_primitive()) message.id_json = id.dump();
    if (member(json, "version") != kPushVersion)
      throw InputError("the message must be an object with \"version\": 1");
    const Fields fields(
        json, "message",
        {"version", "id", "bars", "trades", "closes", "actions", "signals", "complete_until"});
    if (fields.has("complete_until")) message.complete_until = fields.time("complete_until", latest);
    read_lists(json, plan, calendar, latest, message);
    read_list(json, "signals", {"symbol", "time", "date", "values"}, [&](const Fields& row) {
      const auto stock = row.stock(plan);
      const auto known = when_known(row, calendar, latest, terms.dated);
      for (const auto& [column, value] : row.signal_values(terms.names)) {
        message.signals.push_back({known, {stock, column, value}});
      }
    });
  } catch (const InputError& error) {
    message.error = error.what();
  }
  return message;
}

std::string push_reply(const PushMessage& message, const std::map<std::string_view, int>& counts,
                       const std::string& published_until) {
  Json reply{{"version", kPushVersion}, {"id", Json::parse(message.id_json)}, {"ok", message.error.empty()}};
  if (!message.error.empty()) reply["error"] = message.error;
  for (const auto& [name, count] : counts) reply[std::string{name}] = count;
  reply["published_until"] = published_until.empty() ? Json{} : Json(published_until);
  return reply.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace indaba::feeds
