#include "page.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "figures.hpp"
#include "services/log_lines.hpp"

namespace indaba::monitor {
namespace {

using CurvePoint = store::ResultsReader::CurvePoint;

constexpr std::size_t kLogLinesShown = 30;
constexpr std::string_view kStyle =
#include "embedded/page.css.inc"
    ;

std::string escaped(std::string_view text) {
  std::string html;
  for (const char letter : base::printable(text)) {
    const bool special = std::string_view{"<>&\"'"}.find(letter) != std::string_view::npos;
    html += special ? fmt::format("&#{};", int{letter}) : std::string{letter};
  }
  return html;
}

std::string table_html(const Table& table) {
  std::string html = "<table>";
  for (const auto& row : table) {
    html += "<tr>";
    for (const auto& cell : row)
      html += fmt::format("<{0}>{1}</{0}>", &row == &table.front() ? "th" : "td", escaped(cell));
    html += "</tr>";
  }
  return html + "</table>";
}

/// 1, 2 or 5 times a power of ten.
double round_step(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  const double ratio = least / power;
  return power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
}

/// Labels are placed in percentages around a plot that stretches, so that they stay legible at any width.
std::string curve_html(std::span<const CurvePoint> curve, const wire::Status& status) {
  if (curve.size() < 2) return "<p>It appears after the first two decisions.</p>";
  const auto percent_over = [&](const char* start, double value) {
    return figure(status, start) > 0 ? 100 * (value / figure(status, start) - 1) : 0;
  };
  const auto profits = [&](const CurvePoint& point) {
    return std::array{percent_over("warm_up_wealth", point.wealth),
                      percent_over("warm_up_wealth_net", point.wealth_net),
                      percent_over("account_capital", point.equity)};
  };
  double low = 0;
  double high = 0;
  for (const auto& point : curve) {
    low = std::min(low, std::ranges::min(profits(point)));
    high = std::max(high, std::ranges::max(profits(point)));
  }
  const double step = round_step(std::max(high - low, 0.01) / 5);
  low = std::floor(low / step) * step;
  high = std::max(std::ceil(high / step) * step, low + step);
  const auto y_of = [&](double profit) { return 100 * (high - profit) / (high - low); };

  std::string svg = R"(<div class="plot"><svg role="img" aria-label="Profit through time">)";
  for (int i = 0; i <= 10 && low + i * step < high + step / 2; ++i) {
    const double level = std::round(low / step + i) * step + 0.0;
    svg += fmt::format(
        R"(<line x2="100%" y1="{0:.1f}%" y2="{0:.1f}%"/><text x="-6" y="{0:.1f}%" dy="4" text-anchor="end">{1:g}%</text>)",
        y_of(level), level);
  }
  const auto when = [](const CurvePoint& point) {
    return escaped(point.time.substr(0, 10) + " " + point.time.substr(11, 5));
  };
  svg += fmt::format(
      R"(<text y="100%" dy="18">{}</text><text x="100%" y="100%" dy="18" text-anchor="end">{}</text>)",
      when(curve.front()), when(curve.back()));
  svg += R"(<svg viewBox="0 0 100 100" preserveAspectRatio="none">)";
  for (std::size_t series = 0; const char* name : {"gross", "net", "account"}) {
    svg += fmt::format(R"(<polyline class="{}" points=")", name);
    for (double i = 0; const auto& point : curve) {
      svg += fmt::format("{:.2f},{:.2f} ", 100 * i++ / static_cast<double>(curve.size() - 1),
                         y_of(profits(point)[series]));
    }
    svg += R"("/>)";
    ++series;
  }
  return svg +
         R"(</svg></svg></div><div class="legend"><span class="gross">━ Model, before costs</span> )"
         R"(<span class="net">━ Model, after costs</span> <span class="account">━ Paper account</span></div>)";
}

std::string log_html(std::span<const wire::LogRecord> records) {
  std::string html;
  for (std::size_t age = 1; age <= std::min(records.size(), kLogLinesShown); ++age) {
    const auto& record = records[records.size() - age];
    html += fmt::format(R"(<div class="{}">{}</div>)", services::name_of(record.level),
                        escaped(services::readable_line(record, false)));
  }
  return html;
}

}  // namespace

std::string page_html(const wire::Status& status, std::span<const CurvePoint> curve,
                      std::span<const wire::LogRecord> records) {
  std::string problems;
  for (const auto& problem : status.problems)
    problems += fmt::format(R"(<p class="error">{}</p>)", escaped(problem));
  return fmt::format(
      R"(<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="refresh" content="5"><link rel="icon" href="data:,"><title>Indaba: {state}</title>
<style>{style}</style></head><body>
<header><h1>Indaba <span class="badge{bad}">{state}</span></h1>{problems}
<p>Last step: {last_step} · event {event}, lag {lag} · paper account {account_state}, equity {equity}</p></header>
<main>
<section class="wide"><h2>Profit since the account began</h2>{curve}</section>
<section><h2>Positions</h2>{holdings}</section>
<section><h2>Model and account</h2>{profit}{account}</section>
<section class="wide"><h2>Log, newest first</h2><div class="log">{log}</div></section>
</main></body></html>
)",
      fmt::arg("style", kStyle), fmt::arg("state", escaped(status.state)),
      fmt::arg("bad", problems.empty() ? "" : " bad"), fmt::arg("problems", problems),
      fmt::arg("last_step", status.last_step.empty() ? "none yet" : escaped(status.last_step)),
      fmt::arg("event", status.stored_sequence), fmt::arg("lag", status.lag()),
      fmt::arg("account_state", escaped(status.account_state)),
      fmt::arg("equity", grouped(figure(status, "account_equity"))),
      fmt::arg("curve", curve_html(curve, status)), fmt::arg("holdings", table_html(holdings_table(status))),
      fmt::arg("profit", table_html(profit_table(status))),
      fmt::arg("account", table_html(account_table(status))), fmt::arg("log", log_html(records)));
}

}  // namespace indaba::monitor
