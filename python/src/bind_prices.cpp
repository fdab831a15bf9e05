// Prices that are read or made up, and a formula's values on them.

#include <limits>
#include <map>

#include "bindings.hpp"
#include "files/event_reader.hpp"
#include "files/formula_values.hpp"
#include "files/symbols.hpp"
#include "market/synthetic.hpp"

namespace indaba::python {
namespace {

std::int64_t unix_seconds(market::Timestamp time) { return time.time_since_epoch().count(); }

/// Rows of canonical CSV, by column. A date is its midnight in UTC.
class PriceRows {
 public:
  void add(market::Timestamp time, const std::string& symbol, const market::Bar& bar) {
    times_.push_back(unix_seconds(time));
    symbols_.push_back(symbol);
    const std::array cells{bar.open, bar.high, bar.low, bar.close, bar.volume};
    for (std::size_t field = 0; field < cells.size(); ++field) fields_[field].push_back(cells[field]);
  }

  store::ResultTable table(bool intraday) && {
    store::ResultTable table;
    table.push_back({intraday ? "time" : "date", std::move(times_)});
    table.push_back({"symbol", std::move(symbols_)});
    for (std::size_t field = 0; const char* name : {"open", "high", "low", "close", "volume"})
      table.push_back({name, std::move(fields_[field++])});
    return table;
  }

 private:
  std::vector<std::int64_t> times_;
  store::Labels symbols_;
  std::array<std::vector<double>, 5> fields_;
};

struct Prices {
  store::ResultTable table;
  std::vector<std::string> notes;
  /// The date, symbol, split and dividend of each action that the prices show.
  std::vector<std::tuple<std::string, std::string, double, double>> actions;
};

Prices read_prices(Watch& watch, const config::Config& given, const std::filesystem::path& path) {
  const auto config = files::for_prices_alone(given);
  const auto calendar = config::load_calendar(config.market);
  files::History history(path, config, calendar);
  const auto symbols = history.symbols();
  const auto volume_is_known = history.volume_is_known();
  const bool intraday = history.intraday();
  files::EventReader reader(std::move(history), config, calendar);

  Prices prices;
  PriceRows rows;
  market::Date date;
  const auto add = [&](market::Timestamp time, const std::vector<market::StockBar>& stock_bars) {
    for (std::size_t stock = 0; stock < stock_bars.size(); ++stock) {
      market::Bar bar = stock_bars[stock].bar;
      if (!volume_is_known[stock]) bar.volume = std::numeric_limits<double>::quiet_NaN();
      if (stock_bars[stock].traded()) rows.add(time, symbols[stock], bar);
    }
  };
  for (std::vector<market::Event> events; reader.read(events); events.clear()) {
    watch.tell("reading", reader.progress());
    for (const auto& event : events) {
      if (const auto* slice = std::get_if<market::Slice>(&event)) add(slice->end, slice->stock_bars);
      if (const auto* close = std::get_if<market::DayClose>(&event); close != nullptr && !intraday)
        add(date, close->stock_bars);
      const auto* open = std::get_if<market::DayOpen>(&event);
      if (open == nullptr) continue;
      date = open->session.date;
      for (const auto& action : open->adjustments) {
        if (action.price_factor != 1)
          prices.actions.emplace_back(market::format_date(date), symbols[action.stock], action.split,
                                      action.dividend);
      }
    }
  }
  prices.table = std::move(rows).table(intraday);
  prices.notes = reader.summary();
  return prices;
}

auto generate(Watch& watch, const config::Config& config, int days, int stocks, int seed, double reversion,
              bool intraday) {
  const auto calendar = config::load_calendar(config.market);
  market::SyntheticMarket market(calendar, config.data.from.value_or(market::make_date(2024, 1, 8)), stocks,
                                 seed, {reversion, !intraday});
  PriceRows daily;
  PriceRows bars;
  for (int day = 0; day < days; ++day) {
    watch.tell("generating", static_cast<double>(day) / days);
    for (const auto& seen : market.next_day()) {
      const std::string& symbol = market.stocks()[seen.stock].symbol;
      if (seen.kind == market::Observation::Kind::daily) {
        daily.add(calendar.zone().date_at(seen.time), symbol, seen.bar);
      } else if (intraday) {
        bars.add(seen.time, symbol, seen.bar);
      }
    }
  }
  std::map<std::string, std::vector<std::string>> sectors;
  for (const auto& stock : market.stocks()) sectors[stock.sector].push_back(stock.symbol);
  return std::tuple{Prices{std::move(daily).table(false)}, Prices{std::move(bars).table(true)}, sectors};
}

/// The table has the time or the date, and then a column for each stock.
Prices formula_values(Watch& watch, const config::Config& config, const std::string& text, int n, int n2) {
  const formula::Formula expression(text, "");
  for (const auto& term : expression.terms()) {
    if (term.kind == formula::Term::Kind::name &&
        ((term.word == "n" && n == 0) || (term.word == "n2" && n2 == 0)))
      expression.refuse(term.place, "`" + term.word + "` has no value here; give it as an argument");
  }
  Prices values{{{"date", std::vector<std::int64_t>{}}}};
  store::ResultTable& table = values.table;
  values.notes = files::evaluate_formula(
      expression, {n, n2}, files::with_plain_symbols(config), [&](const files::FormulaRow& row) {
        watch.tell(market::format_date(row.session.date), row.progress);
        if (row.bar_end) table[0].name = "time";
        std::get<std::vector<std::int64_t>>(table[0].cells)
            .push_back(unix_seconds(row.bar_end.value_or(row.session.date)));
        table.resize(1 + row.values.size());
        for (std::size_t stock = 0; stock < row.values.size(); ++stock) {
          table[1 + stock].name = row.symbols[stock];
          std::get<std::vector<double>>(table[1 + stock].cells).push_back(row.values[stock]);
        }
      });
  return values;
}

}  // namespace

void bind_prices(py::module_& module) {
  py::class_<Prices>(module, "Prices")
      .def("table", [](const Prices& self) { return columns_of(self.table); })
      .def_readonly("notes", &Prices::notes)
      .def_readonly("actions", &Prices::actions);
  module.def("read", read_prices, "watch"_a, "config"_a, "path"_a, WithoutGil{});
  module.def("generate", generate, "watch"_a, "config"_a, "days"_a, "stocks"_a, "seed"_a, "reversion"_a,
             "intraday"_a, WithoutGil{});
  module.def("formula", formula_values, "watch"_a, "config"_a, "expression"_a, "n"_a, "n2"_a, WithoutGil{});
}

}  // namespace indaba::python
