#include "actions/action_rows.hpp"

#include <fmt/core.h>

#include "actions/action_columns.hpp"
#include "packed/tables_at.hpp"
#include "prices/symbol_names.hpp"
#include "text/column_names.hpp"
#include "text/given_columns.hpp"

namespace indaba::files {
namespace {

using Column = ActionColumns::Column;

enum class RowType { unknown, split, dividend, delist, rename };

RowType kind_named(const std::string& key) {
  if (key.ends_with("split") || key == "consolidation") return RowType::split;
  if (key.ends_with("dividend")) return RowType::dividend;
  if (key.starts_with("delist")) return RowType::delist;
  const bool is_change = key == "namechange" || key == "symbolchange" || key == "tickerchange";
  return key.starts_with("rename") || is_change ? RowType::rename : RowType::unknown;
}

/// Reads the rows under one header.
class ActionTable {
 public:
  ActionTable(const Sheet& sheet, HeadRow header, const ActionColumns& columns,
              const config::DataSettings& settings)
      : sheet_(&sheet),
        header_(std::move(header)),
        columns_(&columns),
        settings_(&settings),
        row_(sheet.rows_from(header_.line + 1, Hashing::on)) {}

  void read_into(ActionRows& rows) {
    Input input{"actions", sheet_->file().name()};
    SpelledColumns spelled{.first_line = header_.line + 1, .dates = {*columns_->date}};
    for (const auto& column :
         {columns_->split, columns_->dividend, columns_->amount, columns_->price, columns_->delisted_at}) {
      if (column) spelled.numbers.push_back(*column);
    }
    spelling_ = infer_spelling(*sheet_, spelled, *settings_, input.inferred);
    const std::string only_symbol = columns_->symbol ? "" : symbol_in_name(sheet_->file(), *settings_);
    input.symbol_from_name = only_symbol;

    while (row_.next()) {
      const std::string_view date = row_.cell(*columns_->date);
      const auto moment = spelling_.moment_in(date);
      if (!moment && (is_footer(row_) || date == header_.cell(*columns_->date))) continue;
      row_.require_width(header_.width());
      if (!moment) spelling_.refuse_stamp(row_, *columns_->date);
      for (const std::size_t column : columns_->not_understood) refuse_number(column);
      read_row(moment->date, columns_->symbol ? symbol_at(*columns_->symbol) : only_symbol, rows);
    }
    input.sha256 = row_.bytes().sha256();
    rows.inputs.push_back(std::move(input));
  }

 private:
  void read_row(market::Date date, const std::string& symbol, ActionRows& rows) const {
    const RowType kind = kind_of_row();
    // The row's type says what its value is, unless the column for that is filled.
    const auto column_for = [&](RowType wanted, Column own) {
      if (is_filled(own)) return own;
      return kind == wanted
                 ? required(
                       first_filled({columns_->amount, wanted == RowType::delist ? columns_->price : own}),
                       kind)
                 : Column{};
    };
    market::CorporateAction action{date};
    if (const auto column = column_for(RowType::split, columns_->split))
      action.split = split_in(row_, unless_percentage(*column), spelling_);
    if (const auto column = column_for(RowType::dividend, columns_->dividend))
      action.dividend = cash_in(row_, unless_percentage(*column), spelling_, "the dividend");
    if (const auto column = column_for(RowType::delist, columns_->delisted_at))
      action.delisted_at = cash_in(row_, unless_percentage(*column), spelling_, "the delisting's price");
    const auto place = [this] { return fmt::format("{}:{}", sheet_->file().name(), row_.line()); };
    if (action != market::CorporateAction{date}) rows.actions.push_back({symbol, action, place()});
    if (const auto column = column_for(RowType::rename, columns_->new_symbol))
      rows.renames.push_back({date, symbol, symbol_at(*column), place()});
  }

  RowType kind_of_row() const {
    if (!columns_->kind) return RowType::unknown;
    const std::string_view cell = row_.cell(*columns_->kind);
    const std::string key = name_key(cell);
    const RowType kind = kind_named(key);
    const bool has_own_columns = columns_->split || columns_->dividend;
    if (settings_->is_first_edition()) {
      if (has_own_columns && kind != RowType::delist && kind != RowType::rename) return RowType::unknown;
    } else if ((key == "stockdividend" || key == "scripdividend") && !is_filled(columns_->split)) {
      row_.fail("a dividend in shares is a split; give one of 5% as the split 1.05");
    }
    // Beside an amount in its own column, the type may be anything, such as "interim".
    const bool speaks_for_itself =
        first_filled({columns_->split, columns_->dividend, columns_->delisted_at, columns_->new_symbol}) ||
        (key.empty() && has_own_columns);
    if (kind == RowType::unknown && !speaks_for_itself)
      row_.fail(fmt::format("{} is neither split, dividend, delist nor rename", shown(cell)));
    if (kind == RowType::unknown && columns_->amount && !settings_->is_first_edition())
      refuse_number(*columns_->amount);
    return kind;
  }

  bool is_filled(Column column) const { return column && !is_missing(row_.cell(*column)); }

  Column first_filled(std::initializer_list<Column> columns) const {
    const auto* found = std::ranges::find_if(columns, [this](Column column) { return is_filled(column); });
    return found == columns.end() ? Column{} : *found;
  }

  Column required(Column column, RowType kind) const {
    if (column) return column;
    row_.fail(
        kind == RowType::rename ? "the new symbol is missing; give it as the value, or in a column new_symbol"
        : kind == RowType::delist ? "the delisting's price is missing; give the cash for each share, or 0"
                                  : "the amount is missing");
  }

  std::size_t unless_percentage(std::size_t column) const {
    if (settings_->is_first_edition()) return column;
    refuse_percentage(row_, column);
    if (names_percentage(header_.cell(column))) {
      row_.fail(fmt::format("the column {} holds percentages; give cash for each share, in the prices' unit",
                            shown(header_.cell(column))));
    }
    return column;
  }

  void refuse_number(std::size_t column) const {
    const std::string_view cell = row_.cell(column);
    const std::string_view before_ratio =
        cell.substr(0, std::min(cell.find_first_of(":/"), lower_case(cell).find("for")));
    const bool holds_number = is_number(trimmed(before_ratio)) && !is_unmistakable_stamp(cell);
    if (!holds_number || parse_number(cell, spelling_.decimal) == 0) return;
    row_.fail(
        fmt::format("the column {} holds {}, but is not understood; call it split or dividend, or name it in "
                    "data.columns "
                    "as one of those or as ignore",
                    shown(header_.cell(column)), shown(cell)));
  }

  std::string symbol_at(std::size_t column) const {
    return in_edition(symbol_in_cell(row_, column), *settings_);
  }

  const Sheet* sheet_;
  HeadRow header_;
  const ActionColumns* columns_;
  const config::DataSettings* settings_;
  RowReader row_;
  Spelling spelling_;
};

/// False if it has no header of an actions file.
bool read_table(const Sheet& sheet, const config::DataSettings& settings, Wanted wanted, ActionRows& rows) {
  for (const HeadRow& written : sheet.head()) {
    HeadRow header = written;
    name_action_columns(header, settings);
    const ActionColumns columns{header, settings.is_first_edition()};
    if (!columns.are_enough()) continue;
    if (wanted == Wanted::everything || columns.kind || columns.new_symbol)
      ActionTable{sheet, written, columns, settings}.read_into(rows);
    return true;
  }
  return false;
}

}  // namespace

ActionRows read_action_rows(const config::DataSettings& settings, Wanted wanted) {
  ActionRows rows;
  if (settings.actions.empty()) return rows;
  auto tables = tables_at(settings.actions, settings, {}, rows.warnings);
  std::size_t passed_over = 0;
  for (auto& table : tables) {
    const Sheet sheet(std::move(table));
    if (read_table(sheet, settings, wanted, rows)) continue;
    const auto cause = fmt::format(
        "needs a header such as date,symbol,split,dividend or date,symbol,type,value{}; data.columns can "
        "name "
        "the split and the dividend",
        sheet.limit_on_titles());
    if (!sheet.file().is_one_of_several_sheets() || ++passed_over == tables.size()) sheet.file().fail(cause);
    rows.warnings.push_back(
        fmt::format("{}: was not read for actions, since it {}", sheet.file().name(), cause));
  }
  return rows;
}

}  // namespace indaba::files
