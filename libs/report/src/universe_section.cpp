#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "base/wording.hpp"
#include "markup/chart.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::Analysis;
using analysis::Spell;

constexpr std::size_t kMostStocksInView = 40;
constexpr std::size_t kMostSpellsListed = 2000;

Chart count_chart(const Analysis& analysis) {
  std::map<market::Date, double> changes{{analysis.daily.dates.back(), 0}};
  for (const auto& spell : *analysis.membership) {
    ++changes[spell.joined];
    if (spell.left) --changes[*spell.left];
  }
  Points steps;
  for (const auto& [date, change] : changes) {
    const auto day = static_cast<double>(date.time_since_epoch().count());
    const double before = steps.empty() ? 0 : steps.back().y;
    if (!steps.empty()) steps.push_back({day, before});
    steps.push_back({day, before + change});
  }
  return {"members",
          "The number of members",
          {"Date", Unit::date},
          {"Stocks", Unit::number, {0}},
          {{"Members", Mark::line, kBlue, {steps}}}};
}

/// A row for each stock, in the order in which they first joined, with a bar for each stay.
Html timeline(const Analysis& analysis) {
  const auto first = analysis.daily.dates.front(), last = analysis.daily.dates.back();
  const auto place = [&](market::Date date) {
    return 100 * static_cast<double>((date - first).count()) /
           std::max(1.0, static_cast<double>((last - first).count()));
  };
  std::vector<std::string> order;
  std::map<std::string, Html> bars;
  for (const auto& spell : *analysis.membership) {
    if (!bars.contains(spell.symbol)) order.push_back(spell.symbol);
    bars[spell.symbol] +=
        Html::of(R"(<i style="left:{:.2f}%;right:{:.2f}%" title="{} to {}"></i>)", place(spell.joined),
                 100 - place(spell.left.value_or(last)), market::format_date(spell.joined),
                 market::format_date(spell.left.value_or(last)));
  }
  Html rows;
  for (const auto& symbol : order) rows += Html::of("<b>{}</b><span>{}</span>\n", symbol, bars[symbol]);
  const auto html = Html::of(
      "<h3>Who was a member when</h3>\n<div "
      "class=\"timeline\">\n<b></b><small>{}<em>{}</em></small>\n{}</div>\n",
      market::format_date(first), market::format_date(last), rows);
  return order.size() > kMostStocksInView
             ? folded(fmt::format("Each of the {} through time", base::counted(order.size(), "stock")), html)
             : html;
}

Html spells_table(const std::vector<Spell>& spells) {
  Table table{
      "Each stay in the universe", {"Stock", "Joined", "Reason", "Left", "Reason"}, {}, Table::Cells::words};
  for (const auto& spell : std::span(spells).first(std::min(kMostSpellsListed, spells.size()))) {
    table.rows.push_back({spell.symbol, market::format_date(spell.joined), spell.joined_for,
                          spell.left ? market::format_date(*spell.left) : "", spell.left_for});
  }
  return folded(spells.size() > kMostSpellsListed ? "The first dates and reasons; members.csv has all"
                                                  : "The dates and reasons",
                render(table));
}

}  // namespace

bool members_ever_change(const Analysis& analysis) {
  return analysis.membership && std::ranges::any_of(*analysis.membership, [](const Spell& spell) {
           return spell.left || spell.joined_for != "start";
         });
}

Html universe_section(const Analysis& analysis) {
  constexpr auto kTitle = "The universe";
  const auto stocks = base::counted(analysis.universe.size(), "stock");
  if (!members_ever_change(analysis)) {
    return section(
        "universe", kTitle,
        paragraph(fmt::format("{} {}: {}.", stocks, analysis.membership ? "from start to end" : "in all",
                              listed(analysis.universe))));
  }
  const auto& spells = *analysis.membership;
  const auto joins =
      std::ranges::count_if(spells, [](const Spell& spell) { return spell.joined_for != "start"; });
  const auto leaves =
      std::ranges::count_if(spells, [](const Spell& spell) { return spell.left.has_value(); });
  return section(
      "universe", kTitle,
      paragraph(fmt::format("{} were members at some time, with {} and {} after the start.", stocks,
                            base::counted(joins, "arrival"), base::counted(leaves, "departure"))) +
          render(count_chart(analysis)) + timeline(analysis) + spells_table(spells));
}

}  // namespace indaba::report
