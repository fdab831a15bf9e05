#include "report/page.hpp"

#include "analysis/verdict.hpp"
#include "base/wording.hpp"
#include "config/version.hpp"
#include "markup/chart.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

constexpr std::string_view kStyle =
#include "embedded/report.css.inc"
    ;

constexpr std::string_view kHead = R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
)";

constexpr std::string_view kContents = R"(<nav aria-label="Contents">
<a href="#wealth">Wealth</a> <a href="#costs">Costs</a> <a href="#arbitrage">Arbitrage</a>
<a href="#overfitting">Overfitting</a> <a href="#experts">Experts</a> <a href="#maps">Maps</a>
<a href="#data">Data</a> <a href="#look-ahead">Look-ahead</a>
</nav>
)";

Html key_figures(const analysis::Analysis& analysis) {
  const auto& net = analysis.track("net")->performance;
  const auto& test = analysis.test(analysis::Series::all_steps, analysis::Costs::after).result;
  const auto tile = [](const char* label, const std::string& figure) {
    return Html::of("<li><b>{}</b>{}</li>", figure, label);
  };
  return Html::of("<ul class=\"figures\">{}{}{}{}</ul>\n",
                  tile("return after costs", base::signed_percent(net.total_return)),
                  tile("Sharpe ratio after costs", net.sharpe ? two_decimals(*net.sharpe) : "not testable"),
                  tile("deepest drawdown", base::percent(net.max_drawdown)),
                  tile("p-value of an arbitrage", test ? base::probability(test->p_value) : "not testable"));
}

Html opening(const analysis::Analysis& analysis) {
  const auto verdict = verdict_of(analysis);
  Html findings, notes;
  for (const auto& [topic, text] : verdict.findings)
    findings += Html::of("<dt>{}</dt><dd>{}</dd>\n", topic, text);
  for (const auto& note : analysis.notes) notes += Html::of("<p class=\"note\">{}</p>\n", note);
  return Html::of(
      "<header class=\"{}\">\n<p class=\"run\"><b>{}</b> · "
      "{}</p>\n<h1>{}</h1>\n{}<dl>\n{}</dl>\n{}</header>\n",
      name_of(verdict.outcome), analysis.name, describe_run(analysis), verdict.headline,
      key_figures(analysis), findings, notes);
}

}  // namespace

std::string page(const analysis::Analysis& analysis) {
  Html sections;
  for (const auto part : {wealth_section, costs_section, arbitrage_section, overfitting_section,
                          rules_section, maps_section, data_section, look_ahead_section}) {
    sections += part(analysis);
  }
  const auto title = Html::of("<title>{} · Indaba</title>", analysis.name);
  const auto body = Html::of(
      "{}{}<main>\n{}</main>\n<footer>Indaba {}, seed {}. The figures are in analysis.json.</footer>",
      opening(analysis), Html::of(kContents), sections, config::version(), analysis.options.min_t.seed);
  return fmt::format("{}{}\n<style>\n{}</style>\n</head>\n<body>\n{}\n</body>\n</html>\n", kHead,
                     title.markup(), std::string{chart_style()}.append(kStyle), body.markup());
}

}  // namespace indaba::report
