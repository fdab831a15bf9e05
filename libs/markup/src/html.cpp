#include "markup/html.hpp"

#include "base/text.hpp"

namespace indaba::markup {

Html::Html(std::string_view text) {
  for (const char letter : base::printable(text)) {
    if (std::string_view{"<>&\"'"}.find(letter) == std::string_view::npos) {
      markup_ += letter;
    } else {
      markup_ += fmt::format("&#{};", static_cast<int>(letter));
    }
  }
}

Html paragraph(const Html& content) { return Html::of("<p>{}</p>\n", content); }

Html note(const Html& content) { return Html::of("<p class=\"note\">{}</p>\n", content); }

Html section(std::string_view id, std::string_view title, const Html& content) {
  return Html::of("<section id=\"{}\">\n<h2>{}</h2>\n{}</section>\n", id, title, content);
}

Html side_by_side(const Html& content) { return Html::of("<div class=\"pair\">\n{}</div>\n", content); }

Html folded(const Html& summary, const Html& content) {
  return Html::of("<details><summary>{}</summary>\n{}</details>\n", summary, content);
}

Html not_testable(const std::string& reason) { return Html::of("<em>not testable: {}</em>", reason); }

std::string two_decimals(double value) { return fmt::format("{:.2f}", value); }

Html render(const Table& table) {
  Html head, body;
  for (const auto& heading : table.headings) head += Html::of("<th scope=\"col\">{}</th>", heading);
  for (const auto& row : table.rows) {
    Html cells = Html::of("<th scope=\"row\">{}</th>", row.front());
    for (std::size_t column = 1; column < row.size(); ++column) {
      const bool spans = column + 1 == row.size() && row.size() < table.headings.size();
      cells += spans ? Html::of("<td colspan=\"{}\">{}</td>", table.headings.size() - column, row[column])
                     : Html::of("<td>{}</td>", row[column]);
    }
    body += Html::of("<tr>{}</tr>\n", cells);
  }
  return Html::of(
      "<div class=\"table\"><h3>{0}</h3><div class=\"scroll\" tabindex=\"0\"><table class=\"{1}\" "
      "aria-label=\"{0}\">\n<thead><tr>{2}</tr></thead>\n<tbody>\n{3}</tbody></table></div></div>\n",
      table.caption, table.cells == Table::Cells::numbers ? "numbers" : "words", head, body);
}

}  // namespace indaba::markup
