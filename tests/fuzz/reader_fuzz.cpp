// Gives any bytes to every reader. Each must either throw InputError or return sound values.

#include <cmath>
#include <cstdint>
#include <stdexcept>

#include "base/error.hpp"
#include "files/actions_file.hpp"
#include "files/event_reader.hpp"
#include "files/signals_file.hpp"
#include "files/table.hpp"
#include "support/files.hpp"

namespace indaba::files {
namespace {

void require(bool condition, const char* promise) {
  if (!condition) throw std::logic_error(promise);
}

template <class Read>
bool is_accepted(Read read) {
  try {
    read();
    return true;
  } catch (const InputError&) {
    return false;
  }
}

void check_quotes(const std::vector<market::StockBar>& stock_bars) {
  for (const auto& stock_bar : stock_bars) {
    const auto& [open, high, low, close, volume] = stock_bar.bar;
    require(!stock_bar.priced() || (low > 0 && low <= std::min(open, close) && high >= std::max(open, close)),
            "a bar's prices are positive and within its range");
    require(std::isfinite(high) && std::isfinite(volume) && volume >= 0, "a bar is finite");
  }
}

void check_prices(const std::filesystem::path& path, const config::Config& config) {
  static const auto calendar = config::load_calendar(config.market);
  EventReader reader(History{path, config, calendar}, config, calendar);
  auto latest = market::Timestamp::min();
  for (std::vector<market::Event> events; reader.read(events); events.clear()) {
    for (const auto& event : events) {
      if (const auto* slice = std::get_if<market::Slice>(&event)) {
        require(slice->end > latest, "time runs forward");
        latest = slice->end;
        check_quotes(slice->stock_bars);
      } else if (const auto* close = std::get_if<market::DayClose>(&event)) {
        check_quotes(close->stock_bars);
      }
    }
  }
  require(!reader.provenance_json().empty() && reader.progress() == 1, "the whole file is accounted for");
  reader.summary();
}

void check_table(const Table& table) {
  for (const auto& column : table.columns) {
    require(column.values.size() == table.columns[0].values.size(), "columns are equally long");
    for (const double value : column.values) require(std::isfinite(value), "numbers are finite");
  }
}

void check_signals(const config::Config& config) {
  static const auto calendar = config::load_calendar(config.market);
  const auto names = read_signal_names(config);
  const auto any_stock = [](const std::string& /*symbol*/) { return market::StockId{0}; };
  for (const auto& report : read_signals(config.data, calendar, names, any_stock).reports) {
    require(std::isfinite(report.signal.value) && report.signal.column < names.size(), "a signal is sound");
  }
}

void read_every_way(const std::string& bytes) {
  static const test::TempDir folder;
  static const config::Config defaults = config::load();
  const auto path = folder.write("NPN.csv", bytes);

  config::Config config = defaults;
  if (!is_accepted([&] { check_prices(path, config); })) {
    config.data = {.stamp = config::Stamp::start,
                   .date_order = config::DateOrder::dmy,
                   .decimal = config::Decimal::comma};
    is_accepted([&] { check_prices(path, config); });
  }
  config.data.actions = config.data.signals = config.riskfree.file = path;
  is_accepted([&] { check_signals(config); });
  is_accepted([&] { check_table(read_table(path, config.data)); });
  is_accepted([&] { read_cash_rate(config); });
  is_accepted([&] {
    for (const auto& action : read_actions(config.data, {"NPN"}).list) {
      require(action.split > 0 && action.dividend >= 0, "an action is sound");
    }
  });
}

}  // namespace
}  // namespace indaba::files

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  indaba::files::read_every_way({data, data + size});
  return 0;
}
