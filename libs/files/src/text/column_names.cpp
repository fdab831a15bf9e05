#include "text/column_names.hpp"

#include <array>

namespace indaba::files {
namespace {

struct Names {
  ColumnName meaning;
  std::string_view keys;  ///< With a space either side of each.
};

constexpr auto kColumnNames = std::to_array<Names>({
    {{Field::date},
     " date dates datetime timestamp time times datum fecha tradedate tradingdate tradetime pricedate exdate "
     "dtyyyymmdd yyyymmdd dt day unix unixtime epoch gmttime localtime utc dategmt timegmt t "},
    {{Field::symbol}, " symbol symbols ticker tickers sym code alphacode jsecode sharecode stockcode ric "},
    {{Field::symbol, 1}, " stock share security instrument asset "},
    {{Field::symbol, 2}, " name company "},
    {{Field::event}, " type eventtype ticktype "},
    {{Field::open}, " open opening openprice openingprice priceopen pxopen first o "},
    {{Field::high}, " high highprice pricehigh pxhigh dayhigh max hi h "},
    {{Field::low}, " low lowprice pricelow pxlow daylow min lo l "},
    {{Field::close}, " close closing closeprice closingprice priceclose closelast pxclose officialclose c "},
    {{Field::close, 1}, " last lastprice pxlast lasttrade trdprc1 "},
    {{Field::close, 2}, " price tradeprice "},
    {{Field::close, ColumnName::kAdjustedRank}, " adjclose adjustedclose closeadj adjusted "},
    {{Field::volume}, " volume vol pxvolume totalvolume volumetraded tradedvolume tradevolume acvoluns v "},
    {{Field::volume, 1}, " size quantity qty shares sharestraded tradesize "},
    {{Field::split}, " split splits stocksplit stocksplits splitratio splitfactor splitcoefficient "},
    {{Field::dividend},
     " dividend dividends cashdividend divcash divamt dividendamount dividendpershare grossdividend "},
    {{Field::dividend, 1}, " exdividend "},
});

}  // namespace

std::string name_key(std::string_view name) {
  const std::size_t bracket = name.find_first_of("([", 1);
  std::string key = lower_case(name.substr(0, bracket));
  std::erase_if(key, [](char letter) { return !is_letter(letter) && !is_digit(letter); });
  // Alpha Vantage numbers its columns: "4. close".
  if (name.size() > 2 && is_digit(name[0]) && name.substr(1).starts_with(". ")) key.erase(0, 1);
  return key;
}

ColumnName recognise_column(std::string_view name) {
  const std::string key = name_key(name);
  if (key.empty() || is_digit(key[0])) return {};
  const std::string word = ' ' + key + ' ';
  for (const auto& names : kColumnNames) {
    if (names.keys.find(word) == std::string_view::npos) continue;
    return names.meaning.is_action() && names_percentage(name) ? ColumnName{} : names.meaning;
  }
  return {};
}

bool names_percentage(std::string_view name) {
  const std::string lower = lower_case(name);
  const auto mentions = [&lower](std::string_view word) { return lower.find(word) != std::string::npos; };
  return mentions("%") || mentions("percent") || mentions("pct") || mentions("yield");
}

std::optional<std::size_t> find_column(const HeadRow& header, std::span<const std::string_view> keys) {
  for (const auto key : keys) {
    const auto cell = std::ranges::find(header.cells, key, name_key);
    if (cell != header.cells.end()) return cell - header.cells.begin();
  }
  return std::nullopt;
}

std::optional<std::size_t> find_column(const HeadRow& header, Field field) {
  std::optional<std::size_t> best;
  int best_rank = 0;
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    const ColumnName name = recognise_column(header.cells[column]);
    if (name.field != field || (best && name.rank >= best_rank)) continue;
    best = column;
    best_rank = name.rank;
  }
  return best;
}

std::string listed(const HeadRow& row) {
  constexpr std::size_t kMostCells = 12;
  std::string list;
  for (std::size_t column = 0; column < std::min(row.width(), kMostCells); ++column) {
    list += (column > 0 ? ", " : "") + shown(row.cells[column]);
  }
  return row.width() > kMostCells ? list + ", ..." : list;
}

}  // namespace indaba::files
