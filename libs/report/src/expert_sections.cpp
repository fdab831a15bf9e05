#include <algorithm>

#include "base/wording.hpp"
#include "markup/chart.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::Population;
using analysis::RuleSummary;

std::vector<RuleSummary> richest_first(const Population& population) {
  auto rules = population.rules;
  std::ranges::sort(rules, {},
                    [](const auto& rule) { return std::pair{-rule.terminal_wealth.mean(), rule.rule}; });
  return rules;
}

Html rule_tables(const Population& population) {
  Table wealth{"Terminal wealth, from 1", {"Rule", "Mean", "SD", "Min", "Max", "Rank"}};
  Table profit{"Profit a day, in basis points", {"Rule", "Mean", "SD", "Min", "Max"}};
  for (const auto& rule : richest_first(population)) {
    const auto row = [&rule](const stats::Summary& summary, double unit, int decimals) {
      std::vector<Html> cells{rule.rule};
      for (const double figure : {summary.mean(), summary.deviation(), summary.least(), summary.greatest()}) {
        cells.emplace_back(fmt::format("{:.{}f}", figure / unit, decimals));
      }
      return cells;
    };
    wealth.rows.push_back(row(rule.terminal_wealth, 1, 3));
    wealth.rows.back().emplace_back(fmt::format("{:.0f}", rule.mean_rank));
    profit.rows.push_back(row(rule.daily_profit, 1e-4, 1));
  }
  return side_by_side(render(wealth) + render(profit));
}

/// Seventeen rules cannot be told apart in one chart, so each has its own, on one scale.
Html rule_charts(const analysis::Analysis& analysis) {
  const auto& population = *analysis.population;
  std::vector<market::Date> dates;
  dates.reserve(population.days.size());
  for (const auto day : population.days) dates.push_back(analysis.daily.dates[day]);
  const stats::Summary range(population.wealth.values());
  Html charts;
  for (const auto& rule : richest_first(population)) {
    const std::string name{rule.rule};
    Layer experts{base::counted(rule.terminal_wealth.count(), "expert"), Mark::faint, kBlue};
    for (std::size_t expert = 0; expert < population.experts.size(); ++expert) {
      if (population.experts[expert].rule != rule.rule) continue;
      experts.curves.push_back(through_time(dates, population.wealth.row(expert), 1));
    }
    charts += render(
        Chart{.id = "rule-" + name,
              .title = name,
              .x = {"Date", Unit::date},
              .y = {"Wealth", Unit::wealth, {range.least(), range.greatest()}},
              .layers = {experts, {"Mean", Mark::line, kInk, {through_time(dates, rule.mean_wealth, 1)}}},
              .shape = Chart::Shape::small});
  }
  return Html::of("<h3>Each expert's wealth through time</h3>\n<div class=\"multiples\">\n{}</div>\n",
                  charts);
}

struct MapKind {
  const char* id;
  const char* title;
  const char* axis;
};

Html map_chart(const MapKind& kind, const stats::LatentMap& map, const std::string& grouped_by,
               const analysis::Grouping& grouping, const stats::Testable<double>& silhouette) {
  Chart chart{fmt::format("{}-by-{}", kind.id, grouped_by),
              fmt::format("{}, by {}", kind.title, grouped_by),
              {fmt::format("First {}, no unit", kind.axis)},
              {fmt::format("Second {}, no unit", kind.axis)}};
  for (const auto& name : grouping.names) {
    chart.layers.push_back({name, Mark::dots, static_cast<int>(chart.layers.size()), {{}}});
  }
  for (std::size_t expert = 0; expert < map.points.size(); ++expert) {
    chart.layers[grouping.of_expert[expert]].curves[0].push_back(map.points[expert]);
  }
  chart.caption = fmt::format("Silhouette {}. The map keeps {} of the variance.",
                              silhouette ? two_decimals(*silhouette) : "not testable: " + silhouette.reason(),
                              base::percent(map.explained));
  chart.shape = Chart::Shape::square;
  return render(chart);
}

Html map_charts(const MapKind& kind, const analysis::ExpertMap& scored,
                const stats::Testable<Population>& population) {
  if (!scored.map) return no_chart(kind.title, scored.map.reason());
  return side_by_side(
      map_chart(kind, *scored.map, "cluster", by_cluster(*population), scored.silhouette_by_cluster) +
      map_chart(kind, *scored.map, "rule", by_rule(*population), scored.silhouette_by_rule));
}

}  // namespace

Html experts_section(const analysis::Analysis& analysis) {
  constexpr auto kTitle = "The experts, by rule";
  if (!analysis.population)
    return section("experts", kTitle, paragraph(not_testable(analysis.population.reason())));
  const auto& population = *analysis.population;
  auto text = fmt::format(
      "The learner mixes {}, each a rule with its look-backs and a cluster of stocks. Their "
      "wealth is before costs. Rank is the mean over a rule's experts, with 1 the richest of all.",
      base::counted(population.size, "expert"));
  if (analysis.intraday) text += " Wealth restarts each morning, and the days are chained here.";
  if (population.experts.size() < population.size) {
    text += fmt::format(" The charts and maps show an even sample of {}.", population.experts.size());
  }
  return section("experts", kTitle, paragraph(text) + rule_tables(population) + rule_charts(analysis));
}

Html maps_section(const analysis::Analysis& analysis) {
  return section(
      "maps", "Maps of the experts",
      paragraph(
          "Each dot is an expert, placed by the shape of its wealth through time. A silhouette near 1 "
          "means that the colours lie apart; near 0 or below, that they are mixed. The paper found that "
          "clusters of stocks separate, and rules do not.") +
          map_charts({"autoencoder", "Variational autoencoder", "latent mean"}, analysis.autoencoder,
                     analysis.population) +
          map_charts({"pca", "Principal components", "component"}, analysis.principal_components,
                     analysis.population));
}

}  // namespace indaba::report
