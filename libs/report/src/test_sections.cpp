#include <algorithm>

#include "base/wording.hpp"
#include "markup/chart.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

using analysis::Costs;
using analysis::Series;

std::string when(Costs costs) { return costs == Costs::before ? "before costs" : "after costs"; }
std::string short_name(Costs costs) { return costs == Costs::before ? "gross" : "net"; }
std::string id_for(const char* chart, Costs costs) { return fmt::format("{}-{}", chart, short_name(costs)); }

std::string upper_case(std::string_view text) {
  std::string upper{text};
  std::ranges::transform(upper, upper.begin(), [](char letter) { return std::toupper(letter); });
  return upper;
}

Html min_t_chart(const analysis::ArbitrageTest& test, Costs costs) {
  const auto title = "Min-t " + when(costs);
  if (!test.result) return no_chart(title, test.result.reason());
  const auto& result = *test.result;
  return render(Chart{
      id_for("min-t", costs),
      title,
      {"Min-t, in standard errors"},
      {"Share of simulations", Unit::fraction},
      {{"Simulated, with no arbitrage",
        Mark::area,
        kGrey,
        {outline(result.simulated, 0, result.simulated.counts.size())}}},
      {{"Critical value " + two_decimals(result.critical_value), Mark::dashed, kInk, result.critical_value},
       {"Observed " + two_decimals(result.fit.t.min_t), Mark::line, costs == Costs::before ? kBlue : kRed,
        result.fit.t.min_t}},
      fmt::format("Result: {}.", describe(test))});
}

Html loss_chart(const analysis::Analysis& analysis) {
  Chart chart{"loss",
              "Probability of loss",
              {"Steps since the first trade"},
              {"Chance that total profit is negative", Unit::fraction, {0, 1}}};
  chart.guides = {{"5%", Mark::dotted, kInk, stats::kSmallLossProbability, true}};
  chart.caption = "Each point is from a fit to the steps so far.";
  for (const auto costs : {Costs::before, Costs::after}) {
    const auto& loss = analysis.test(Series::all_steps, costs).loss;
    if (loss.periods.empty()) continue;
    Points curve;
    for (std::size_t i = 0; i < loss.periods.size(); ++i) {
      curve.push_back({static_cast<double>(loss.periods[i]), loss.probabilities[i]});
    }
    const bool before = costs == Costs::before;
    chart.layers.push_back({before ? "Before costs" : "After costs",
                            before ? Mark::line : Mark::dashed,
                            before ? kBlue : kRed,
                            {curve}});
    chart.caption +=
        fmt::format(" {} it {}.", chart.layers.back().label,
                    loss.stays_small_from ? fmt::format("stays under 5% from step {}", *loss.stays_small_from)
                                          : "does not end under 5%");
  }
  if (chart.layers.empty())
    return no_chart(chart.title, analysis.test(Series::all_steps, Costs::after).result.reason());
  return render(chart);
}

std::vector<Html> test_row(const analysis::SeriesTest& entry) {
  const auto& test = entry.test;
  const auto name = fmt::format("{} {}", upper_case(test.model.name), short_name(entry.costs));
  if (!test.result) return {name, not_testable(test.result.reason())};
  const auto& result = *test.result;
  const auto& fitted = result.fit.parameters;
  const auto rounded = [](double value) { return fmt::format("{:.3f}", value); };
  return {name,
          is_convincing(test) ? "yes"
          : result.rejects()  ? "weak"
                              : "no",
          two_decimals(result.fit.t.min_t),
          two_decimals(result.critical_value),
          base::probability(result.p_value),
          fmt::format("{:.2e}", fitted.mu),
          rounded(fitted.lambda),
          test.model.free_mean ? rounded(fitted.theta) : "–",
          test.model.correlated ? rounded(fitted.phi) : "–"};
}

Html test_table(const analysis::Analysis& analysis, Series series, const char* caption) {
  Table table{caption, {"Model", "Arbitrage", "Min-t", "Critical", "p", "μ", "λ", "θ", "φ"}};
  for (const auto& entry : analysis.tests) {
    if (entry.series == series) table.rows.push_back(test_row(entry));
  }
  return render(table);
}

}  // namespace

Html overfitting_charts(const stats::Testable<stats::Overfitting>& result, const OverfittingLabels& labels) {
  const auto when = labels.when.empty() ? "" : ", " + labels.when;
  const auto title = "PBO's logits" + when;
  if (!result) return no_chart(title, result.reason());
  const auto bins = result->logits.counts.size();
  const Chart logits{"logits-" + labels.id,
                     title,
                     {"Logit of the rank out of sample"},
                     {"Share of splits", Unit::fraction},
                     {{"Worse half: overfitted", Mark::area, kOrange, {outline(result->logits, 0, bins / 2)}},
                      {"Better half", Mark::area, kBlue, {outline(result->logits, bins / 2, bins)}}},
                     {{"", Mark::dashed, kInk, 0}},
                     fmt::format("PBO is {}, over {} of {} blocks.", base::percent(result->pbo),
                                 base::counted(result->choices, "split"), result->blocks)};
  Points pairs;
  for (const auto& pair : result->sharpe_pairs) pairs.push_back({pair.in_sample, pair.out_of_sample});
  const Chart sharpes{
      "sharpes-" + labels.id,
      fmt::format("The best {}, in and out of sample{}", labels.trial, when),
      {fmt::format("Sharpe ratio a {}, in sample", labels.period)},
      {fmt::format("Sharpe ratio a {}, out of sample", labels.period)},
      {{"One split", Mark::dots, kBlue, {pairs}}},
      {{"No profit", Mark::dashed, kInk, 0, true}},
      fmt::format("It loses out of sample in {} of splits.", base::percent(result->loss_share))};
  return side_by_side(render(logits) + render(sharpes));
}

Html arbitrage_section(const analysis::Analysis& analysis) {
  Html content =
      paragraph(fmt::format("A statistical arbitrage has a profit that grows while its risk dies away. Min-t "
                            "is the weakest piece of "
                            "evidence for that, and must pass a critical value, here at the {:g}% level. The "
                            "charts show the paper's "
                            "model, CM.",
                            100 * analysis.options.min_t.level));
  content += side_by_side(min_t_chart(analysis.test(Series::all_steps, Costs::before), Costs::before) +
                          min_t_chart(analysis.test(Series::all_steps, Costs::after), Costs::after));
  content += loss_chart(analysis) + test_table(analysis, Series::all_steps, "All steps, as in the paper");
  content += paragraph(Html::of(
      "Gross is before costs, and net after. Profit in step i has mean μ i<sup>θ</sup>, and a deviation that "
      "goes as i<sup>λ</sup>. CM holds the mean constant and UM frees it; CMC and UMC add the correlation φ. "
      "A "
      "result is weak if it passes where the paper simulates the null, but not at the null's worst point."));
  if (analysis.cost_aware) {
    content += paragraph(
                   "The verdict rests on the next series, since the model's profits are more than an account "
                   "can earn.") +
               test_table(analysis, Series::account, "The account's daily returns over cash");
  }
  if (analysis.intraday) {
    content += paragraph(
                   "One daily step varies as much as a day of bars, which these models do not allow "
                   "for. The next two series are free of that.") +
               test_table(analysis, Series::intraday_book, "The intraday book alone") +
               test_table(analysis, Series::daily_totals, "Daily totals");
  }
  return section("arbitrage", "Statistical arbitrage", content);
}

Html overfitting_section(const analysis::Analysis& analysis) {
  const auto& windows = analysis.windows;
  const auto trials = windows.windows < 2
                          ? "separate windows of history"
                          : fmt::format("{} of {}", base::counted(windows.windows, "separate window"),
                                        base::counted(windows.window_days, "day"));
  return section(
      "overfitting", "Backtest overfitting",
      paragraph(fmt::format(
          "As in the paper, the learner is run afresh on {}. Each split picks the best window on half of the "
          "steps, and ranks it on the other half. The probability of backtest overfitting (PBO) is how often "
          "it "
          "lands in the worse half: 50% is chance. A low PBO says that windows differ consistently, not that "
          "any of them gains.",
          trials)) +
          overfitting_charts(windows.before_costs, {"gross", "window", "step", when(Costs::before)}) +
          overfitting_charts(windows.after_costs, {"net", "window", "step", when(Costs::after)}));
}

}  // namespace indaba::report
