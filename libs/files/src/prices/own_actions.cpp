#include "prices/own_actions.hpp"

#include <cmath>

#include <fmt/core.h>

#include "text/column_names.hpp"

namespace indaba::files {
namespace {

using config::Prices;

/// A smaller split cannot be told from a day's move.
constexpr double kPlainSplitFactor = 1.2;
/// Prices show dividends, or that they are adjusted for them, at log odds of this: about 20 to 1.
constexpr double kDecisiveLogOdds = 3;

double square(double value) { return value * value; }

/// A file's own actions, and what its closes do across them.
class ActionSurvey {
 public:
  ActionSurvey(const Sheet& sheet, const Layout& layout, Spelling spelling, const Context& context)
      : spelling_(spelling), is_crsp_(layout.dialect.is_crsp) {
    for (Entries entry(sheet, layout, spelling, context, Hashing::off); entry.next();) {
      entry.row().require_width(layout.width);
      const Day day = day_in(entry, context);
      if (day.has_action()) {
        actions.push_back({entry.symbols()[entry.stock()],
                           {day.date, 0, day.split, day.dividend},
                           fmt::format("{}:{}", sheet.file().name(), entry.row().line())});
      }
      if (day.close > 0) follow(entry.stock(), day);
    }
  }

  /// `raw` or `adjusted`, or `infer` if the closes do not tell.
  Prices by_splits() const {
    return splits_shown_ == splits_hidden_  ? Prices::infer
           : splits_shown_ > splits_hidden_ ? Prices::raw
                                            : Prices::adjusted;
  }

  Prices by_dividends() const {
    if (dividend_evidence_ == 0) return Prices::infer;
    const double variance = plain_moves_ > 0 ? squared_moves_ / plain_moves_ : HUGE_VAL;
    if (std::abs(dividend_evidence_) <= 2 * variance * kDecisiveLogOdds) return Prices::infer;
    return dividend_evidence_ > 0 ? Prices::raw : Prices::adjusted;
  }

  /// Such columns hold a year's dividends, or a running product of splits, on every row.
  bool has_running_totals() const { return repeats_ > 1 && repeats_ * 2 > actions.size(); }
  bool has_distinct_adjusted_close() const { return has_distinct_adjusted_close_; }

  std::vector<DeclaredAction> actions;

 private:
  struct Day {
    market::Date date;
    double close = 0;
    double split = 1;
    double dividend = 0;

    bool has_action() const { return split != 1 || dividend != 0; }
  };

  Day day_in(const Entries& entry, const Context& context) {
    const RowReader& row = entry.row();
    const Series& columns = entry.series();
    const auto number = [&](std::size_t column) { return parse_number(row.cell(column), spelling_.decimal); };
    Day day{context.day_of(entry.moment()), std::abs(number(*columns.close).value_or(0))};
    if (columns.adjusted_close)
      has_distinct_adjusted_close_ |= number(*columns.adjusted_close) != number(*columns.close);
    if (columns.split && is_crsp_) {
      // -1 marks a stock's end.
      if (const double extra = number(*columns.split).value_or(0); extra > -1) day.split = 1 + extra;
    } else if (columns.split) {
      refuse_percentage(row, *columns.split);
      day.split = split_in(row, *columns.split, spelling_);
    }
    if (columns.dividend) {
      refuse_percentage(row, *columns.dividend);
      day.dividend = cash_in(row, *columns.dividend, spelling_, "the dividend");
    }
    return day;
  }

  void follow(std::uint32_t stock, const Day& day) {
    if (stock >= last_days_.size()) last_days_.resize(stock + 1);
    const Day last = std::exchange(last_days_[stock], day);
    if (last.close == 0 || last.date == day.date) return;
    // The file may be newest first.
    last.date < day.date ? compare(last, day) : compare(day, last);
  }

  void compare(const Day& before, const Day& day) {
    const double move = std::log(day.close / before.close);
    if (day.has_action() && day.split == before.split && day.dividend == before.dividend) ++repeats_;
    if (std::abs(std::log(day.split)) >= std::log(kPlainSplitFactor)) {
      ++(std::abs(move + std::log(day.split)) < std::abs(move) ? splits_shown_ : splits_hidden_);
    } else if (day.has_action() && day.dividend * day.split < before.close / 2) {
      const double fall = -std::log(1 / day.split - day.dividend / before.close);
      dividend_evidence_ += square(move) - square(move + fall);
    } else if (!day.has_action()) {
      squared_moves_ += square(move);
      ++plain_moves_;
    }
  }

  Spelling spelling_;
  bool is_crsp_;
  std::vector<Day> last_days_;
  bool has_distinct_adjusted_close_ = false;
  std::size_t repeats_ = 0;
  int splits_shown_ = 0;
  int splits_hidden_ = 0;
  double dividend_evidence_ = 0;  // Twice the variance times the log odds that the prices are raw.
  double squared_moves_ = 0;
  double plain_moves_ = 0;
};

struct Inference {
  Prices prices;
  std::string_view reason;
};

/// yfinance adjusts its Close for splits, and for dividends too unless it gives an Adj Close.
bool has_yahoos_names(const Layout& layout) {
  const std::string_view key = "stocksplits";
  return find_column(layout.header, std::span{&key, 1}).has_value();
}

Inference infer_prices(const ActionSurvey& survey, const Layout& layout) {
  const Prices by_splits = survey.by_splits();
  if (by_splits == Prices::raw) return {Prices::raw, "they show the splits"};
  const Prices by_dividends = survey.by_dividends();
  const bool holds_dividends = survey.has_distinct_adjusted_close() || by_dividends == Prices::raw;
  const std::string_view why =
      by_dividends == Prices::raw ? "they fall by the dividends" : "they differ from the adjusted close";
  if (by_splits == Prices::adjusted) {
    return holds_dividends ? Inference{Prices::split_adjusted, why}
                           : Inference{Prices::adjusted, "they do not show the splits"};
  }
  if (holds_dividends) return {Prices::raw, why};
  if (by_dividends == Prices::adjusted) return {Prices::adjusted, "they do not fall by the dividends"};
  if (layout.series.front().adjusted_close) return {Prices::adjusted, "they equal the adjusted close"};
  return has_yahoos_names(layout)
             ? Inference{Prices::adjusted, "yfinance's are, unless it gives an Adj Close"}
             : Inference{Prices::raw, "nothing shows that they are not"};
}

std::string_view consequence_of(Prices prices) {
  return prices == Prices::raw ? "raw, so the file's own splits and dividends are applied"
         : prices == Prices::split_adjusted
             ? "adjusted for splits alone, so the file's own dividends are applied"
             : "adjusted, so the file's own splits and dividends are not applied";
}

}  // namespace

OwnActions read_own_actions(const Sheet& sheet, const Layout& layout, Spelling spelling,
                            const Context& context, Notes& notes) {
  const Series& columns = layout.series.front();
  Prices given = context.settings.prices;
  if (context.settings.is_first_edition()) return {};
  if (given == Prices::infer && columns.close == columns.adjusted_close) given = Prices::adjusted;
  if (!columns.split && !columns.dividend) return {given};
  if (given == Prices::adjusted) {
    notes.push_back(fmt::format("the prices are {}", consequence_of(given)));
    return {given};
  }
  ActionSurvey survey(sheet, layout, spelling, context);
  if (survey.actions.empty()) return {given};
  if (survey.has_running_totals()) {
    notes.emplace_back(
        "the splits or dividends repeat from row to row, so they are not those of an ex-date, and are not "
        "applied; declare them in data.actions");
    return {given};
  }
  if (given != Prices::infer) {
    notes.push_back(fmt::format("data.prices says that the prices are {}", consequence_of(given)));
    return {given, std::move(survey.actions)};
  }
  const auto [prices, reason] = infer_prices(survey, layout);
  notes.push_back(
      fmt::format("the prices are {} ({}; data.prices overrules this)", consequence_of(prices), reason));
  return {prices, std::move(survey.actions)};
}

}  // namespace indaba::files
