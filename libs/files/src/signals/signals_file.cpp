#include "files/signals_file.hpp"

#include <set>
#include <tuple>
#include <unordered_map>

#include <fmt/format.h>

#include "base/error.hpp"
#include "files/limits.hpp"
#include "formula/rule_set.hpp"
#include "packed/tables_at.hpp"
#include "prices/symbol_names.hpp"
#include "signals/signal_columns.hpp"
#include "text/spelling.hpp"

namespace indaba::files {
namespace {

/// Gathers the rows of any number of files.
class SignalReader {
 public:
  SignalReader(const config::DataSettings& settings, const market::Calendar& calendar,
               const std::vector<std::string>& names, const StockOf& stock_of, Signals& result)
      : settings_(&settings),
        calendar_(&calendar),
        zone_(settings.timezone.empty() ? calendar.zone() : config::load_time_zone(settings.timezone)),
        names_(&names),
        stock_of_(&stock_of),
        result_(&result) {}

  void read(const InputFile& file) {
    const Sheet sheet(file);
    SignalColumns columns(sheet);
    Input& input = result_->inputs.emplace_back(Input{"signals", sheet.file().name()});
    const auto places = places_of(columns);
    for (const auto& line : columns.set_aside) result_->warnings.push_back(input.path + ": " + line);

    SpelledColumns spelled{.first_line = columns.first_line, .dates = {columns.stamp}};
    for (const auto& signal : columns.signals) spelled.numbers.push_back(signal.column);
    const Spelling spelling = infer_spelling(sheet, spelled, *settings_, input.inferred);
    const bool only_dates = has_only_midnights(sheet, columns, spelling);
    if (only_dates)
      input.inferred.emplace_back("every time is midnight, so the rows count as having dates alone");
    const std::string own_symbol = columns.symbol ? "" : symbol_in_name(file, *settings_);
    if (!columns.symbol)
      input.inferred.push_back(fmt::format("the symbol, {}, is from the file's name", own_symbol));

    RowReader row = sheet.rows_from(columns.first_line, Hashing::on);
    while (row.next()) {
      if (!is_stamp(row.cell(columns.stamp)) && is_footer(row)) continue;
      row.require_width(columns.width);
      const auto known = known_at(moment_of(row, columns, spelling), only_dates);
      const auto stock = stock_called(
          columns.symbol ? in_edition(symbol_in_cell(row, *columns.symbol), *settings_) : own_symbol);
      for (std::size_t i = 0; i < places.size(); ++i) {
        const auto& [column, name] = columns.signals[i];
        if (is_missing(row.cell(column))) continue;
        const double value = spelling.number(row, column, name);
        if (stock) result_->reports.push_back({known, {*stock, places[i], value}});
      }
      if (result_->reports.size() > kMaxSignalValues) {
        row.fail(fmt::format("there are more values of signals than the limit of {}", kMaxSignalValues));
      }
    }
    input.sha256 = row.bytes().sha256();
  }

 private:
  /// Sets aside the columns that are not among the names, and gives the place of each that remains.
  std::vector<std::uint32_t> places_of(SignalColumns& columns) const {
    std::vector<std::uint32_t> places;
    std::vector<SignalColumns::Signal> kept;
    for (auto& signal : columns.signals) {
      const auto name = std::ranges::find(*names_, signal.name);
      if (name == names_->end()) {
        columns.set_aside.push_back(fmt::format("{} is not read: the stream began without it", signal.name));
        continue;
      }
      places.push_back(static_cast<std::uint32_t>(name - names_->begin()));
      kept.push_back(std::move(signal));
    }
    columns.signals = std::move(kept);
    return places;
  }

  static Moment moment_of(const RowReader& row, const SignalColumns& columns, const Spelling& spelling) {
    auto moment = spelling.moment_in(row.cell(columns.stamp));
    if (!moment) spelling.refuse_stamp(row, columns.stamp);
    if (columns.clock && !is_missing(row.cell(*columns.clock))) {
      moment->clock = parse_clock(row.cell(*columns.clock));
      if (!moment->clock) row.fail(fmt::format("{} is not a time of day", shown(row.cell(*columns.clock))));
    }
    return *moment;
  }

  /// pandas and spreadsheets write dates as midnights. Taken as times, those would be known a day early.
  static bool has_only_midnights(const Sheet& sheet, const SignalColumns& columns, const Spelling& spelling) {
    bool any = false;
    for (RowReader row = sheet.rows_from(columns.first_line); row.next();) {
      if (!is_stamp(row.cell(columns.stamp))) continue;
      const auto clock = moment_of(row, columns, spelling).clock;
      if (clock && clock->since_midnight.count() != 0) return false;
      any = any || clock;
    }
    return any;
  }

  market::KnownFrom known_at(const Moment& moment, bool only_dates) const {
    if (!moment.clock || only_dates) return known_from(moment.date, settings_->signals_known, *calendar_);
    // What comes a fraction of a second after a step is too late for it.
    return {moment.in(zone_) + std::chrono::seconds{moment.clock->has_fraction ? 1 : 0}};
  }

  std::optional<market::StockId> stock_called(const std::string& symbol) {
    const auto [entry, is_new] = stocks_.try_emplace(symbol);
    if (is_new) entry->second = (*stock_of_)(symbol);
    if (is_new && !entry->second) result_->other_symbols.push_back(symbol);
    return entry->second;
  }

  const config::DataSettings* settings_;
  const market::Calendar* calendar_;
  market::TimeZone zone_;
  const std::vector<std::string>* names_;
  const StockOf* stock_of_;
  Signals* result_;
  std::unordered_map<std::string, std::optional<market::StockId>> stocks_;
};

std::vector<InputFile> signal_files(const config::DataSettings& settings,
                                    std::vector<std::string>& warnings) {
  if (settings.signals.empty()) return {};
  return tables_at(settings.signals, settings, std::array{settings.actions}, warnings);
}

/// Sorts the reports, and counts those that give another value for the same signal, stock and moment.
std::size_t sort_and_count_clashes(std::vector<market::SignalReport>& reports) {
  const auto key = [](const market::SignalReport& report) {
    return std::tuple{report.known, report.signal.stock, report.signal.column};
  };
  if (!std::ranges::is_sorted(reports, {}, key)) std::ranges::stable_sort(reports, {}, key);
  std::size_t clashes = 0;
  for (std::size_t i = 1; i < reports.size(); ++i) {
    clashes += key(reports[i]) == key(reports[i - 1]) && reports[i].signal != reports[i - 1].signal ? 1 : 0;
  }
  return clashes;
}

}  // namespace

market::KnownFrom known_from(market::Date date, config::SignalsKnown setting,
                             const market::Calendar& calendar) {
  const auto session = calendar.session(date);
  if (!session) return {Moment{date + std::chrono::days{1}}.in(calendar.zone())};
  if (setting == config::SignalsKnown::close) return {session->close, true};
  return {session->close + std::chrono::seconds{1}};
}

std::vector<std::string> read_signal_names(const config::Config& config) {
  std::set<std::string> found;
  std::vector<std::string> ignored;
  for (const auto& file : signal_files(config.data, ignored)) {
    for (auto& signal : SignalColumns{Sheet{file}}.signals) found.insert(std::move(signal.name));
    if (found.size() <= kMaxSignals) continue;
    throw InputError(fmt::format("data.signals has more signals than the limit of {}", kMaxSignals));
  }
  std::vector<std::string> names(found.begin(), found.end());
  const auto& experts = config.model.experts;
  const formula::RuleSet checked(config.model.own_rules, experts.short_lookbacks, experts.long_lookbacks,
                                 names);
  return names;
}

Signals read_signals(const config::DataSettings& settings, const market::Calendar& calendar,
                     const std::vector<std::string>& names, const StockOf& stock_of) {
  Signals result;
  SignalReader reader(settings, calendar, names, stock_of, result);
  for (const auto& file : signal_files(settings, result.warnings)) reader.read(file);
  if (const std::size_t clashes = sort_and_count_clashes(result.reports); clashes > 0) {
    const auto fault =
        fmt::format("{}: values that differ from another for the same signal, stock and time: {}",
                    settings.signals.native(), clashes);
    if (settings.strict) throw InputError(fault);
    result.warnings.push_back(fault + "; the later row counts");
  }
  return result;
}

}  // namespace indaba::files
