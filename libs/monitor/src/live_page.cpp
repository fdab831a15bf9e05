#include "live_page.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/chrono.h>

#include "figures.hpp"
#include "markup/chart.hpp"
#include "services/log_lines.hpp"

namespace indaba::monitor {
namespace {

using markup::Html;
using CurvePoint = store::ResultsReader::CurvePoint;

constexpr std::size_t kLogLinesShown = 30;
constexpr std::string_view kStyle =
#include "embedded/live_page.css.inc"
    ;

Html table_html(const Table& table) {
  Html rows;
  for (const auto& row : table) {
    Html cells;
    for (const auto& cell : row)
      cells += Html::of("<{0}>{1}</{0}>", &row == &table.front() ? "th" : "td", cell);
    rows += Html::of("<tr>{}</tr>", cells);
  }
  return Html::of("<table>{}</table>", rows);
}

/// Since 1970, on the exchange's clock.
double days_at(const CurvePoint& point) {
  const auto time = market::parse_time(point.time.substr(0, 19) + 'Z').value_or(market::Timestamp{});
  return std::chrono::duration<double, std::chrono::days::period>{time.time_since_epoch()}.count();
}

Html curve_html(std::span<const CurvePoint> curve, const wire::Status& status) {
  const std::string title = "Profit since the account began";
  if (curve.size() < 2) return Html::of("<h2>{}</h2><p>It appears after the first two decisions.</p>", title);

  const double first_day = std::floor(days_at(curve.front()));
  const bool in_hours = days_at(curve.back()) - first_day < 3;
  const auto layer = [&](const char* label, int colour, double CurvePoint::* value, double start) {
    markup::Points points;
    for (const auto& point : curve) {
      points.push_back({in_hours ? 24 * (days_at(point) - first_day) : days_at(point),
                        start > 0 ? point.*value / start - 1 : 0});
    }
    return markup::Layer{label, markup::Mark::line, colour, {std::move(points)}};
  };
  return render(markup::Chart{
      .id = "profit",
      .title = title,
      .x = in_hours ? markup::Axis{"Hours from the start of " + curve.front().time.substr(0, 10)}
                    : markup::Axis{"", markup::Unit::date},
      .y = {"", markup::Unit::fraction, {0}},
      .layers = {
          layer("Model, before costs", markup::kBlue, &CurvePoint::wealth, figure(status, "warm_up_wealth")),
          layer("Model, after costs", markup::kOrange, &CurvePoint::wealth_net,
                figure(status, "warm_up_wealth_net")),
          layer("Paper account", markup::kGreen, &CurvePoint::account_wealth, 1)}});
}

Html explanation_html(const wire::Status& status) {
  if (status.explanation.empty()) return {};
  Html lines;
  for (const auto& line : status.explanation) lines += Html::of("<p>{}.</p>", line);
  return Html::of(R"(<section class="wide"><h2>Why the books are as they are</h2>{}</section>)", lines);
}

Html log_html(std::span<const wire::LogRecord> records) {
  Html lines;
  for (std::size_t age = 1; age <= std::min(records.size(), kLogLinesShown); ++age) {
    const auto& record = records[records.size() - age];
    lines += Html::of(R"(<div class="{}">{}</div>)", services::name_of(record.level),
                      services::readable_line(record, false));
  }
  return Html::of(R"(<section class="wide"><h2>Log, newest first</h2><div class="log">{}</div></section>)",
                  lines);
}

/// They stay when the log has moved on, so each has its date.
Html warnings_html(std::span<const wire::LogRecord> warnings) {
  if (warnings.empty()) return {};
  Html lines;
  for (const auto& record : warnings | std::views::reverse) {
    const auto time = std::chrono::floor<std::chrono::seconds>(record.time);
    lines += Html::of(R"(<div class="{}">{} {}</div>)", services::name_of(record.level),
                      fmt::format("{:%F}", fmt::localtime(time.time_since_epoch().count())),
                      services::readable_line(record, false));
  }
  return Html::of(
      R"(<section class="wide" id="warnings"><h2>Warnings since the services started, newest first</h2>)"
      R"(<div class="log" tabindex="0">{}</div></section>)",
      lines);
}

Html header_html(const wire::Status& status) {
  Html problems;
  for (const auto& problem : status.problems) problems += Html::of(R"(<p class="error">{}</p>)", problem);
  for (const auto& notice : status.notices) problems += Html::of(R"(<p class="warning">{}</p>)", notice);
  return Html::of(R"(<header><h1>Indaba <span class="badge{}">{}</span></h1>{})"
                  "<p>Last step: {} · event {}, lag {} · paper account {}</p></header>",
                  status.problems.empty() ? "" : " bad", status.state, problems,
                  status.last_step.empty() ? "none yet" : status.last_step, status.stored_sequence,
                  status.lag(), account_line(status));
}

}  // namespace

std::string page_html(const wire::Status& status, std::span<const CurvePoint> curve,
                      std::span<const wire::LogRecord> records, std::span<const wire::LogRecord> warnings) {
  const Html body =
      Html::of(R"({}<main>{}<section class="wide">{}</section>{}
<section><h2>Positions</h2>{}</section>
<section><h2>Model and account</h2>{}{}</section>
{}</main>)",
               header_html(status), warnings_html(warnings), curve_html(curve, status),
               explanation_html(status), table_html(holdings_table(status)), table_html(profit_table(status)),
               table_html(account_table(status)), log_html(records));
  return fmt::format(R"(<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="refresh" content="5"><link rel="icon" href="data:,"><title>Indaba: {}</title>
<style>{}{}</style></head><body>
{}</body></html>
)",
                     Html(status.state).markup(), markup::chart_style(), kStyle, body.markup());
}

}  // namespace indaba::monitor
