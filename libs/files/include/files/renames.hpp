#pragma once

#include <map>
#include <string>
#include <vector>

#include "market/events.hpp"

namespace indaba::files {

/// The stocks that have had several symbols. In the stream each has one: the first of `preferred` that no
/// other stock has had, or else the one that it began with. All symbols here are plain.
class Renames {
 public:
  struct Change {
    market::Date date;  ///< The first day of the new symbol.
    std::string from;
    std::string to;
    std::string place;  ///< `file:line`.
  };

  Renames() = default;
  /// Throws InputError if the changes contradict one another.
  Renames(std::vector<Change> changes, const std::vector<std::string>& preferred);

  /// By date.
  const std::vector<Change>& changes() const { return changes_; }

  /// The stream's symbol for the stock that went by `symbol` on `date`, or else last before it or first
  /// after.
  std::string stock_of(const std::string& symbol, market::Date date) const;
  /// The same for a symbol with no date, as in the configuration.
  std::string stock_of(const std::string& symbol) const;
  /// The stream's symbols for all the stocks that have gone by `symbol`.
  std::vector<std::string> stocks_of(const std::string& symbol) const;

  // These take any symbol of a stock, as `stock_of` does.

  /// All that `stock_of` gives its symbol for, from the oldest.
  std::vector<std::string> names_of(const std::string& symbol) const;
  /// What the exchange called it on `date`.
  std::string name_on(const std::string& symbol, market::Date date) const;

  /// By the stream's symbol, the one that each stock has been renamed to so far.
  using Renamed = std::map<std::string, std::string>;
  /// Those for the open of `date`, in a stream of `symbols`. A stock that the stream knows by a later symbol
  /// is not given an earlier one, and none is given a symbol that another has.
  std::vector<market::Renaming> renamings_on(market::Date date, const std::vector<std::string>& symbols,
                                             const Renamed& renamed) const;

 private:
  struct Stock {
    std::string symbol;
    std::map<market::Date, std::string> names;  // By first day.
  };

  void apply_day(std::size_t first, std::size_t last, std::map<std::string, std::size_t>& holders);
  const Stock* find(const std::string& symbol) const;

  std::vector<Change> changes_;
  std::vector<Stock> stocks_;
  std::map<std::string, std::map<market::Date, std::size_t>> stocks_by_name_;  // Each from its first day.
};

}  // namespace indaba::files
