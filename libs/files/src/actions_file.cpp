#include "files/actions_file.hpp"

#include <array>
#include <map>
#include <set>

#include <fmt/core.h>

#include "prices/folder.hpp"
#include "prices/layout.hpp"
#include "prices/symbol_names.hpp"
#include "text/column_names.hpp"

namespace indaba::files {
namespace {

constexpr double kLargestSplit = 1e6;

constexpr auto kExDateKeys = std::to_array<std::string_view>({"exdate", "exdividenddate"});
constexpr auto kSplitKeys =
    std::to_array<std::string_view>({"split", "splits", "stocksplits", "splitratio", "splitfactor"});
constexpr auto kDividendKeys = std::to_array<std::string_view>({"dividend", "dividends", "cashdividend"});
constexpr auto kKindKeys = std::to_array<std::string_view>({"action", "type", "kind", "event"});
constexpr auto kAmountKeys = std::to_array<std::string_view>({"value", "amount", "ratio"});

struct ActionColumns {
  explicit ActionColumns(const HeadRow& header)
      : date(find_column(header, kExDateKeys)),
        symbol(find_column(header, Field::symbol)),
        split(find_column(header, kSplitKeys)),
        dividend(find_column(header, kDividendKeys)),
        kind(find_column(header, kKindKeys)),
        amount(find_column(header, kAmountKeys)) {
    if (!date) date = find_column(header, Field::date);
  }

  bool are_enough() const { return date && (split || dividend || (kind && amount)); }

  OptionalColumn date, symbol, split, dividend, kind, amount;
};

/// New shares for one old: 10, 10:1, 10/1 or 10-for-1. A 0 or a blank is no split.
double split_in(const RowReader& row, std::size_t column, const Spelling& spelling) {
  const std::string cell = lower_case(row.cell(column));
  if (is_missing(cell) || parse_number(cell, spelling.decimal) == 0) return 1;
  std::string_view new_shares = cell;
  std::string_view old_shares = "1";
  for (const std::string_view joint : {"-for-", "for", ":", "/"}) {
    const std::size_t at = cell.find(joint);
    if (at == std::string::npos) continue;
    old_shares = trimmed(new_shares.substr(at + joint.size()));
    new_shares = trimmed(new_shares.substr(0, at));
    break;
  }
  const double old_count = parse_number(old_shares, spelling.decimal).value_or(0);
  const double split = old_count > 0 ? parse_number(new_shares, spelling.decimal).value_or(0) / old_count : 0;
  if (split < 1 / kLargestSplit || split > kLargestSplit) {
    row.fail(
        fmt::format("the split is {}; give new shares for one old, as 10 or 10:1", shown(row.cell(column))));
  }
  return split;
}

double dividend_in(const RowReader& row, std::size_t column, const Spelling& spelling) {
  if (is_missing(row.cell(column))) return 0;
  const double dividend = spelling.number(row, column, "the dividend");
  if (dividend < 0) row.fail(fmt::format("the dividend is {}, which is negative", shown(row.cell(column))));
  return dividend;
}

market::CorporateAction amounts_in(const RowReader& row, const ActionColumns& columns,
                                   const Spelling& spelling) {
  OptionalColumn split = columns.split;
  OptionalColumn dividend = columns.dividend;
  if (!split && !dividend) {
    const std::string kind = name_key(row.cell(*columns.kind));
    if (kind.ends_with("split") || kind == "consolidation") split = columns.amount;
    if (kind.ends_with("dividend")) dividend = columns.amount;
    if (!split && !dividend)
      row.fail(fmt::format("{} is neither split nor dividend", shown(row.cell(*columns.kind))));
    if (is_missing(row.cell(*columns.amount))) row.fail("the amount is missing");
  }
  return {.split = split ? split_in(row, *split, spelling) : 1,
          .dividend = dividend ? dividend_in(row, *dividend, spelling) : 0};
}

/// Gathers the rows of any number of files into one action for each stock and day.
class ActionBook {
 public:
  Input read(const std::filesystem::path& path, const config::DataSettings& settings) {
    const Sheet sheet(path);
    const auto head = sheet.head();
    const auto header =
        std::ranges::find_if(head, [](const HeadRow& row) { return ActionColumns{row}.are_enough(); });
    if (header == head.end()) sheet.file().fail("needs a header such as date,symbol,split,dividend");

    const ActionColumns columns{*header};
    SpelledColumns spelled{.first_line = header->line + 1, .dates = {*columns.date}};
    for (const auto& column : {columns.split, columns.dividend, columns.amount}) {
      if (column) spelled.numbers.push_back(*column);
    }
    Input input{"actions", sheet.file().name()};
    const Spelling spelling = infer_spelling(sheet, spelled, settings, input.inferred);

    RowReader row = sheet.rows_from(spelled.first_line, Hashing::on);
    while (row.next()) {
      row.require_width(header->width());
      const auto moment = spelling.moment_in(row.cell(*columns.date));
      if (!moment) spelling.refuse_stamp(row, *columns.date);
      const std::string symbol =
          columns.symbol ? symbol_in_cell(row, *columns.symbol) : symbol_in_file_name(path);
      add(row, input.path, moment->date, symbol, amounts_in(row, columns, spelling));
    }
    input.sha256 = row.bytes().sha256();
    return input;
  }

  const auto& actions() const { return actions_; }

 private:
  struct Declared {
    market::CorporateAction action;
    std::string place;
  };

  void add(const RowReader& row, const std::string& file, market::Date date, const std::string& symbol,
           const market::CorporateAction& amounts) {
    if (amounts.split == 1 && amounts.dividend == 0) return;
    auto& [action, place] = actions_[{date, symbol}];
    if ((amounts.split != 1 && action.split != 1) ||
        (amounts.dividend != 0 && amounts.dividend == action.dividend)) {
      row.fail(
          fmt::format("{} has this action twice on {}; keep one row", symbol, market::format_date(date)));
    }
    if (place.empty() || amounts.dividend != 0) place = fmt::format("{}:{}", file, row.line());
    action.ex_date = date;
    action.split *= amounts.split;
    action.dividend += amounts.dividend;
  }

  std::map<std::pair<market::Date, std::string>, Declared> actions_;
};

}  // namespace

Actions read_actions(const config::DataSettings& settings, const std::vector<std::string>& symbols) {
  Actions result;
  if (settings.actions.empty()) return result;
  ActionBook book;
  for (const auto& path : data_files_at(settings.actions, {}, result.warnings)) {
    result.inputs.push_back(book.read(path, settings));
  }
  std::set<std::string> others;
  for (const auto& [key, declared] : book.actions()) {
    if (const auto stock = stock_id(symbols, key.second)) {
      result.list.emplace_back(declared.action).stock = *stock;
      result.places.push_back(declared.place);
    } else {
      others.insert(key.second);
    }
  }
  result.other_symbols.assign(others.begin(), others.end());
  return result;
}

}  // namespace indaba::files
