#include "files/members_file.hpp"

#include <array>

#include <fmt/core.h>

#include "files/actions_file.hpp"
#include "packed/tables_at.hpp"
#include "prices/symbol_names.hpp"
#include "text/column_names.hpp"
#include "text/spelling.hpp"

namespace indaba::files {
namespace {

constexpr std::size_t kMaxRows = 1'000'000;

constexpr auto kFromKeys = std::to_array<std::string_view>(
    {"from", "fromdate", "datefrom", "start", "startdate", "added", "dateadded", "joined", "first"});
constexpr auto kToKeys = std::to_array<std::string_view>(
    {"to", "todate", "dateto", "end", "enddate", "ending", "thru", "through", "until", "last"});

struct MemberColumns {
  explicit MemberColumns(const HeadRow& header)
      : symbol(find_column(header, Field::symbol)),
        from(find_column(header, kFromKeys)),
        to(find_column(header, kToKeys)) {}

  bool are_all_there() const { return symbol && from && to; }

  std::optional<std::size_t> symbol, from, to;
};

std::optional<market::Date> date_in(const RowReader& row, std::size_t column, const Spelling& spelling) {
  const std::string_view cell = row.cell(column);
  // Databases write an open end as the last day that they can hold.
  if (is_missing(cell) || cell.starts_with("9999") || cell.ends_with("/9999")) return std::nullopt;
  const auto moment = spelling.moment_in(cell);
  if (!moment) spelling.refuse_stamp(row, column);
  return moment->date;
}

/// A total or a source note, but not a stock that is called SUM.
bool is_note_under_members(const RowReader& row, const MemberColumns& columns) {
  const std::string_view symbol = row.cell(*columns.symbol);
  const bool is_code = !symbol.empty() && std::ranges::none_of(symbol, [](char letter) {
    return letter == ' ' || (letter >= 'a' && letter <= 'z');
  });
  return !is_code && is_footer(row) && !is_unmistakable_stamp(row.cell(*columns.from));
}

/// Which of a stock's names the stream has depends on more than the data's settings.
std::vector<market::Membership> under_every_name(const std::vector<market::Membership>& members,
                                                 const Renames& renames) {
  std::vector<market::Membership> all;
  for (const auto& [symbol, from, to] : members) {
    const std::string stock = renames.stock_of(symbol, from.value_or(to.value_or(market::Date::max())));
    for (auto& name : renames.names_of(stock)) all.push_back({std::move(name), from, to});
  }
  return all;
}

}  // namespace

std::vector<market::Membership> read_members(const std::filesystem::path& path,
                                             const config::DataSettings& settings) {
  const Sheet sheet(only_table_at(path, settings));
  const auto head = sheet.head();
  const auto header =
      std::ranges::find_if(head, [](const HeadRow& row) { return MemberColumns{row}.are_all_there(); });
  if (header == head.end()) {
    sheet.file().fail(fmt::format("universe.members needs the header symbol,from,to{}{}",
                                  sheet.limit_on_titles(),
                                  head.empty() ? "" : "; the first row is " + listed(head.front())));
  }
  const MemberColumns columns{*header};
  const std::uint64_t first_line = header->line + 1;
  Notes unused;
  const Spelling spelling =
      infer_spelling(sheet, {first_line, {*columns.from, *columns.to}}, settings, unused);

  std::vector<market::Membership> members;
  for (RowReader row = sheet.rows_from(first_line); row.next();) {
    const bool is_header_again = row.cell(*columns.from) == header->cell(*columns.from);
    if (is_header_again || is_note_under_members(row, columns)) continue;
    // People leave out the commas of open ends.
    if (row.size() > header->width()) row.require_width(header->width());
    if (members.size() == kMaxRows) row.fail(fmt::format("more rows than the limit of {}", kMaxRows));
    const auto& [symbol, from, to] = members.emplace_back(
        market::Membership{in_edition(symbol_in_cell(row, *columns.symbol), settings),
                           date_in(row, *columns.from, spelling), date_in(row, *columns.to, spelling)});
    if (from && to && *to < *from) {
      row.fail(fmt::format("{} is a member from {} to {}, which is earlier", symbol,
                           market::format_date(*from), market::format_date(*to)));
    }
  }
  if (members.empty()) sheet.file().fail("universe.members lists no stock");
  return under_every_name(members, read_renames(settings));
}

}  // namespace indaba::files
