#include "report/terminal.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "analysis/verdict.hpp"
#include "base/text.hpp"
#include "base/wording.hpp"

namespace indaba::report {
namespace {

using markup::two_decimals;

constexpr std::size_t kTrialsShown = 20;

using TextRow = std::vector<std::string>;

/// The first `words` columns are set to the left, the others to the right.
std::string in_columns(std::vector<TextRow> rows, std::size_t words) {
  std::vector<std::size_t> widths(rows.front().size());
  for (auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      row[column] = base::printable(row[column]);
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t column = 0; column < row.size(); ++column) {
      text += column < words ? fmt::format("  {:<{}}", row[column], widths[column])
                             : fmt::format("  {:>{}}", row[column], widths[column]);
    }
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

std::string ranked_table(const analysis::Ranking& ranking) {
  std::vector<TextRow> rows{{"rank", "trial"}};
  for (const auto& axis : ranking.axes) rows[0].push_back(axis.key);
  rows[0].insert(rows[0].end(), {"sharpe", "adjusted p", "drawdown", "gross", "net", "account", ""});
  for (const auto& trial : std::span(ranking.rows).first(std::min(kTrialsShown, ranking.rows.size()))) {
    TextRow row{std::to_string(rows.size()), std::to_string(trial.trial + 1)};
    row.insert(row.end(), trial.values.begin(), trial.values.end());
    const auto& sharpe = trial.performance.sharpe;
    row.insert(row.end(), {sharpe ? fmt::format("{:.2f}", *sharpe) : "not testable",
                           trial.adjusted_p_value ? base::probability(*trial.adjusted_p_value) : "-",
                           base::percent(trial.performance.max_drawdown),
                           base::signed_percent(trial.gross_return), base::signed_percent(trial.net_return),
                           base::signed_percent(trial.account_return), remark_on(trial)});
    rows.push_back(row);
  }
  auto text = in_columns(rows, 2 + ranking.axes.size());
  if (ranking.rows.size() > kTrialsShown)
    text += fmt::format("  and {} more\n", ranking.rows.size() - kTrialsShown);
  return text;
}

}  // namespace

std::string text_of(const analysis::Analysis& analysis) {
  const auto verdict = verdict_of(analysis);
  std::vector<TextRow> rows{{"Run", describe_run(analysis)}};
  for (const auto& [topic, text] : verdict.findings) rows.push_back({topic, text});
  for (const auto& note : analysis.notes) rows.push_back({"Note", note});
  return verdict.headline + "\n\n" + in_columns(rows, 2);
}

std::string text_of(const analysis::ArbitrageTest& test) {
  const auto& [fitted, t] = test.result->fit;
  const auto with_t = [](double estimate, const char* of, double statistic) {
    return fmt::format("{:<12.6g}  t({}) {:.4f}", estimate, of, statistic);
  };
  std::vector<TextRow> rows{
      {"model", fmt::format("{}, on {}", test.model.name, base::counted(test.result->periods, "period"))},
      {"mu", with_t(fitted.mu, "mu", t.mu)},
      {"sigma2", fmt::format("{:.6g}", fitted.sigma2)},
      {"lambda", with_t(fitted.lambda, "-lambda", t.lambda)}};
  if (test.model.free_mean) {
    rows.push_back({"theta", with_t(fitted.theta, "theta + 1", t.theta_plus_one) +
                                 fmt::format(", t(theta - lambda) {:.4f}, t(theta - lambda + 1/2) {:.4f}",
                                             t.theta_minus_lambda, t.theta_minus_lambda_plus_half)});
  }
  if (test.model.correlated) rows.push_back({"phi", fmt::format("{:.6g}", fitted.phi)});
  const auto& from = test.loss.stays_small_from;
  rows.push_back(
      {"loss", fmt::format("probability {} at the end{}", base::probability(test.loss.probabilities.back()),
                           from ? fmt::format(", and under 5% from period {}", *from) : "")});
  return fmt::format("At the {:g}% level: {}.\n\n{}", 100 * test.options.level, describe(test),
                     in_columns(rows, 2));
}

std::string text_of(const stats::Overfitting& overfitting) {
  return fmt::format("{}.\n\n{}", analysis::describe(overfitting),
                     in_columns({{"trials", std::to_string(overfitting.trials)},
                                 {"periods", std::to_string(overfitting.periods)},
                                 {"blocks", std::to_string(overfitting.blocks)},
                                 {"splits", std::to_string(overfitting.choices)}},
                                2));
}

std::string text_of(const analysis::EdgeTest& test) {
  const auto& result = *test.result;
  const auto order = test.strongest_first();
  std::vector<TextRow> rows{{"trial", "mean", "t", "adjusted p"}};
  for (const auto trial : std::span(order).first(std::min(kTrialsShown, order.size()))) {
    const auto& [mean, t, adjusted_p_value] = result.trials[trial];
    rows.push_back({test.names[trial], fmt::format("{:.4g}", mean), fmt::format("{:.2f}", *t),
                    base::probability(*adjusted_p_value)});
  }
  auto table = in_columns(rows, 1);
  if (order.size() > kTrialsShown) table += fmt::format("  and {} more\n", order.size() - kTrialsShown);
  std::vector<TextRow> figures{
      {"p-value", base::probability(result.p_value)},
      {"reality check", base::probability(result.reality_check_p_value) + ", with every trial recentred"},
      {"periods", std::to_string(result.periods)},
      {"bootstrap", fmt::format("{}, in blocks of {} on average", base::counted(result.options.draws, "draw"),
                                result.options.mean_block)}};
  if (order.size() < test.names.size())
    figures.push_back({"left out", base::counted(test.names.size() - order.size(), "constant trial")});
  return fmt::format("At the {:g}% level: {}.\n\n{}\n{}", 100 * test.level,
                     base::printable(describe(test, "trial", "the benchmark")), table,
                     in_columns(figures, 2));
}

std::string text_of(const analysis::Ranking& ranking) {
  std::vector<TextRow> findings;
  for (const auto& [topic, text] : findings_of(ranking)) findings.push_back({topic, text});
  return fmt::format("{}\n\n{}:\n\n{}\n{}", headline_of(ranking), describe(ranking), ranked_table(ranking),
                     in_columns(findings, 2));
}

}  // namespace indaba::report
