#include "actions/action_columns.hpp"

#include <array>

#include "text/column_names.hpp"

namespace indaba::files {
namespace {

constexpr auto kFirstSplitKeys =
    std::to_array<std::string_view>({"split", "splits", "stocksplits", "splitratio", "splitfactor"});
constexpr auto kFirstDividendKeys =
    std::to_array<std::string_view>({"dividend", "dividends", "cashdividend"});

constexpr auto kExDateKeys = std::to_array<std::string_view>({"exdate", "exdividenddate"});
constexpr auto kEffectiveDateKeys =
    std::to_array<std::string_view>({"exeffdate", "effectivedate", "executiondate"});
constexpr auto kOldSymbolKeys = std::to_array<std::string_view>({"oldsymbol", "oldticker"});
/// Beside prices, these could as well be stocks or other sums.
constexpr auto kLooseDividendKeys = std::to_array<std::string_view>({"dps", "div", "cashamount"});
constexpr auto kKindKeys = std::to_array<std::string_view>({"action", "type", "kind", "event"});
constexpr auto kAmountKeys = std::to_array<std::string_view>({"value", "amount", "ratio"});
constexpr auto kPriceKeys = std::to_array<std::string_view>({"price", "cashprice", "cash"});
constexpr auto kDelistKeys =
    std::to_array<std::string_view>({"delist", "delistedat", "delistprice", "delistingprice"});
constexpr auto kNewSymbolKeys =
    std::to_array<std::string_view>({"newsymbol", "newticker", "rename", "renamedto", "to", "newname"});

constexpr auto kIdleKeys = std::to_array<std::string_view>(
    {kIgnoredColumn, "id",      "index",     "row",       "permno", "cusip",    "isin",
     "sedol",        "year",    "frequency", "note",      "notes",  "comment",  "comments",
     "adjopen",      "adjhigh", "adjlow",    "adjvolume", "vwap",   "turnover", "transactions"});

/// Prices, other dates and names: whatever numbers these hold, they are no action.
bool is_idle(const HeadRow& header, std::size_t column) {
  const std::string key = name_key(header.cell(column));
  const ColumnName name = recognise_column(header.cell(column));
  const bool is_count_of_shares = name.field == Field::volume && name.rank > 0;
  const bool is_row_number = column == 0 && (key.empty() || key == "unnamed0");
  return (name.field != Field::none && !name.is_action() && !is_count_of_shares) || is_row_number ||
         key.ends_with("date") || is_one_of(key, kIdleKeys);
}

}  // namespace

ActionColumns::ActionColumns(const HeadRow& header, bool first_edition)
    : date(find_column(header, kExDateKeys)),
      symbol(find_column(header, Field::symbol)),
      split(find_column(header, kFirstSplitKeys)),
      dividend(find_column(header, kFirstDividendKeys)),
      kind(find_column(header, kKindKeys)),
      amount(find_column(header, kAmountKeys)),
      price(find_column(header, kPriceKeys)),
      delisted_at(find_column(header, kDelistKeys)),
      new_symbol(find_column(header, kNewSymbolKeys)) {
  if (!date) date = find_column(header, Field::date);
  if (!date) date = find_column(header, kEffectiveDateKeys);
  if (!symbol) symbol = find_column(header, kOldSymbolKeys);
  if (first_edition) return;
  if (!split) split = find_column(header, Field::split);
  if (!dividend) dividend = find_column(header, Field::dividend);
  if (!dividend) dividend = find_column(header, kLooseDividendKeys);

  const std::array used{
      date,        symbol,    split, dividend, kind, kind ? amount : Column{}, kind ? price : Column{},
      delisted_at, new_symbol};
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    if (std::ranges::count(used, Column{column}) == 0 && !is_idle(header, column))
      not_understood.push_back(column);
  }
}

}  // namespace indaba::files
