#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "files/history.hpp"
#include "market/signal_board.hpp"

namespace indaba::files {

/// The names by which formulas know the columns of data.signals, sorted. It reads only the first rows, and
/// throws InputError if one of the configuration's rules uses a name that is not among them.
std::vector<std::string> read_signal_names(const config::Config& config);

struct Signals {
  std::vector<market::SignalReport> reports;  ///< In time order.
  std::vector<std::string> other_symbols;     ///< Those that `stock_of` did not know.
  std::vector<Input> inputs;
  std::vector<std::string> warnings;
};

using StockOf = std::function<std::optional<market::StockId>(const std::string& plain_symbol)>;

/// Reads the columns of data.signals that are among `names`, which are sorted. Throws InputError.
Signals read_signals(const config::DataSettings& settings, const market::Calendar& calendar,
                     const std::vector<std::string>& names, const StockOf& stock_of);

/// When a value that has a date but no time may first be used.
market::KnownFrom known_from(market::Date date, config::SignalsKnown setting,
                             const market::Calendar& calendar);

/// A column's name in formulas: `News score` is `news_score`.
std::string signal_name(std::string_view heading);

}  // namespace indaba::files
