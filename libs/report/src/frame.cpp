#include "frame.hpp"

#include "config/version.hpp"
#include "markup/chart.hpp"

namespace indaba::report {
namespace {

using markup::Html;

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

Html opening(const Frame& frame) {
  Html figures, findings, notes;
  for (const auto& [label, value] : frame.figures) figures += Html::of("<li><b>{}</b>{}</li>", value, label);
  for (const auto& [topic, text] : frame.findings)
    findings += Html::of("<dt>{}</dt><dd>{}</dd>\n", topic, text);
  for (const auto& note : frame.notes) notes += markup::note(note);
  return Html::of(
      "<header class=\"{}\">\n<p class=\"run\"><b>{}</b> · {}</p>\n<h1>{}</h1>\n"
      "<ul class=\"figures\">{}</ul>\n<dl>\n{}</dl>\n{}</header>\n",
      frame.tone, frame.name, frame.subject, frame.headline, figures, findings, notes);
}

}  // namespace

std::string whole_page(const Frame& frame) {
  Html contents, sections;
  for (const auto& [id, label, html] : frame.sections) {
    if (html.markup().empty()) continue;
    contents += Html::of("<a href=\"#{}\">{}</a>\n", id, label);
    sections += html;
  }
  const auto title = Html::of("<title>{} · Indaba</title>", frame.name);
  const auto body =
      Html::of("{}<nav aria-label=\"Contents\">\n{}</nav>\n<main>\n{}</main>\n<footer>Indaba {}{}</footer>",
               opening(frame), contents, sections, config::version(), frame.footer);
  return fmt::format("{}{}\n<style>\n{}{}</style>\n</head>\n<body>\n{}\n</body>\n</html>\n", kHead,
                     title.markup(), markup::chart_style(), kStyle, body.markup());
}

}  // namespace indaba::report
