#include "prices/dialects.hpp"

#include <array>
#include <set>

#include <fmt/core.h>

#include "text/column_names.hpp"

namespace indaba::files {
namespace {

struct Translation {
  std::string_view name;
  std::string_view keys;  ///< As name_key gives them, the likeliest first, with a space after each.
};

// CRSP, Compustat, India's exchanges, Polygon, Binance, Eikon and Databento; then German, Spanish, French,
// Portuguese, Polish and Afrikaans, whose keys lack the letters that are not ASCII.
constexpr auto kTranslations = std::to_array<Translation>({
    {"date", "dlycaldt datadate date1 traddt windowstart opentime starttime closetime endtime tsevent data "},
    {"symbol", "tic tckrsymb scname tickersymbol instrumentcode permno "},
    {"open",
     "openprc dlyopen prcod opnpric erffnung eroeffnung erster apertura ouverture abertura otwarcie "},
    {"high", "askhi dlyhigh prchd hghpric high1 hoch hchst mximo plushaut mxima najwyzszy hoog "},
    {"low", "bidlo dlylow prcld lwpric low1 tief tiefst mnimo plusbas mnima najnizszy laag "},
    {"close",
     "prc dlyprc dlyclose prccd clspric ltp settle schluss schlusskurs zuletzt kurs cierre ltimo clture "
     "dernier "
     "fechamento zamkniecie sluiting "},
    {"volume",
     "tottrdqty ttltrdqnty totaltradedquantity ttltradgvol noofshrs noofshares dlyvol cshtrd volumen stcke "
     "wolumen "},
    {"dividend", "dlyorddivamt "},
    {"split", "facpr "},
});

std::optional<std::size_t> column_keyed(const HeadRow& row, std::string_view keys) {
  for (std::size_t end = 0; !keys.empty(); keys.remove_prefix(end + 1)) {
    end = keys.find(' ');
    const std::string_view key = keys.substr(0, end);
    if (const auto column = find_column(row, std::span{&key, 1})) return column;
  }
  return std::nullopt;
}

/// Eikon's ticks call their price VALUE, which elsewhere is the turnover.
bool is_eikons_ticks(const HeadRow& row) {
  return row.width() == 3 && column_keyed(row, "value ") && column_keyed(row, "volume ");
}

/// Only for fields that have no column yet.
HeadRow translated(HeadRow row) {
  if (is_eikons_ticks(row)) row.cells[*column_keyed(row, "value ")] = "price";
  for (const auto& [name, keys] : kTranslations) {
    const auto known = find_column(row, recognise_column(name).field);
    const bool is_only_a_clock = known && name == "date" && name_key(row.cells[*known]) == "time";
    if (known && !is_only_a_clock) continue;
    if (const auto column = column_keyed(row, keys)) row.cells[*column] = name;
  }
  return row;
}

/// One name alone may be a stock's symbol.
bool names_prices(const HeadRow& row) {
  std::set<Field> fields;
  for (const auto& cell : row.cells) fields.insert(recognise_column(cell).field);
  fields.erase(Field::none);
  return fields.contains(Field::close) && fields.size() >= std::min<std::size_t>(row.width(), 3);
}

}  // namespace

bool is_series_of_shares(std::string_view cell) {
  return is_one_of(lower_case(cell), std::to_array<std::string_view>({"eq", "be", "bz", "sm", "st"}));
}

Dialect translate_header(std::vector<HeadRow>& head, Notes& notes) {
  for (HeadRow& row : head) {
    if (std::ranges::any_of(row.cells, is_number)) continue;
    const HeadRow header = translated(row);
    if (!names_prices(header)) continue;

    Dialect dialect{.is_crsp = column_keyed(row, "prc dlyprc ").has_value(),
                    .is_in_utc = is_eikons_ticks(row)};
    const auto date = find_column(header, Field::date);
    if (date && date == column_keyed(row, "windowstart opentime starttime tsevent "))
      dialect.stamp = config::Stamp::start;
    if (date && date == column_keyed(row, "closetime endtime ")) dialect.stamp = config::Stamp::end;
    const auto series = column_keyed(row, "series sctysrs ");
    const auto holds_shares = [&](const HeadRow& data) { return is_series_of_shares(data.cell(*series)); };
    if (series && std::ranges::any_of(head, holds_shares)) {
      dialect.series = series;
      notes.emplace_back("only the series of ordinary shares are read: EQ, BE, BZ, SM and ST");
    }
    std::string renamed;
    for (std::size_t column = 0; column < row.cells.size(); ++column) {
      if (row.cells[column] == header.cells[column]) continue;
      renamed += fmt::format("{}{} is the {}", renamed.empty() ? "" : ", ", shown(row.cells[column]),
                             header.cells[column]);
    }
    if (!renamed.empty()) notes.push_back(renamed);
    if (dialect.is_crsp) notes.emplace_back("a negative price is the midpoint of a bid and an ask");
    row = header;
    return dialect;
  }
  return {};
}

}  // namespace indaba::files
