#pragma once

#include <memory>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "market/observation.hpp"
#include "mend/mending_rules.hpp"
#include "mend/origin.hpp"

namespace indaba::files {

/// One row's report on one stock, as written. The origin's file name lives as long as the History.
struct Record {
  market::Observation observation;
  mend::Origin origin;
};

/// A file that was read.
struct Input {
  std::string role;  ///< `bars`, `daily`, `actions`, `signals` or `riskfree`.
  std::string path;
  std::string sha256;                 ///< Empty until the file has been read to its end.
  std::vector<std::string> inferred;  ///< One plain line each.
  std::string symbol_from_name;       ///< Empty unless only the name tells its stock.
};

/// The observations of data.bars and data.daily from data.from to data.to, merged in time order, and the
/// actions of data.actions. Bad input throws InputError, from the constructor or from `next`.
class History {
 public:
  /// If `only` is not empty, those are the symbols, whether or not they have data. The calendar must outlive
  /// the history.
  History(const config::Config& config, const market::Calendar& calendar,
          const std::vector<std::string>& only = {});
  /// Reads `path` in place of data.bars and data.daily, as whichever it holds, for universe.symbols if given.
  History(const std::filesystem::path& path, const config::Config& config, const market::Calendar& calendar);
  History(History&&) noexcept;
  History& operator=(History&&) noexcept;
  ~History();

  /// Plain and sorted. A StockId is a place in this list.
  const std::vector<std::string>& symbols() const;
  /// Those of `only` that no file mentions.
  std::vector<std::string> absent_symbols() const;
  /// The stock that has or had the plain symbol.
  std::optional<market::StockId> stock_called(const std::string& symbol) const;
  /// Whether a file has prices for the plain symbol, even if `only` leaves it out.
  bool mentions(const std::string& symbol) const;
  mend::Coverage coverage() const;
  bool intraday() const;
  /// The configured one, or for a file feed the clock's if its bars keep to that.
  const market::BarGrid& grid() const;
  /// About 7 if all the bars are weekly, and so on.
  int days_a_bar() const;
  /// By stock: false if its files give no volume.
  std::vector<bool> volume_is_known() const;
  /// By ex-date: those of data.actions and of the files' own columns, but not what the prices are adjusted
  /// for.
  const std::vector<market::CorporateAction>& actions() const;
  const std::vector<mend::ActionOrigin>& action_origins() const;

  /// Valid until the next call; null after the last.
  const Record* next();
  /// From 0 to 1.
  double progress() const;

  std::vector<Input> inputs() const;
  /// Doubts about whole files, one plain line each.
  std::vector<std::string> warnings() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace indaba::files
