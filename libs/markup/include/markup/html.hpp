#pragma once

#include <string>
#include <string_view>
#include <vector>

#include <fmt/core.h>

#include "stats/testable.hpp"

namespace indaba::markup {

/// Markup. A string can only enter it escaped, so a stock's name stays text wherever it goes.
class Html {
 public:
  Html() = default;
  Html(std::string_view text);
  Html(const std::string& text) : Html(std::string_view{text}) {}
  Html(const char* text) : Html(std::string_view{text}) {}

  /// Fills a pattern of this program's own with numbers, text and other markup.
  template <class... Parts>
  static Html of(std::string_view pattern, const Parts&... parts) {
    Html html;
    html.markup_ = fmt::format(fmt::runtime(pattern), safe(parts)...);
    return html;
  }

  Html& operator+=(const Html& more) {
    markup_ += more.markup_;
    return *this;
  }
  friend Html operator+(Html first, const Html& second) { return first += second; }
  const std::string& markup() const { return markup_; }

 private:
  template <class Part>
  static auto safe(const Part& part) {
    if constexpr (std::is_arithmetic_v<Part>) {
      return part;
    } else {
      return Html(part).markup_;
    }
  }

  std::string markup_;
};

Html paragraph(const Html& content);
/// A paragraph that stands out.
Html note(const Html& content);
Html section(std::string_view id, std::string_view title, const Html& content);
/// Two columns where there is room, one where there is not.
Html side_by_side(const Html& content);
Html folded(const Html& summary, const Html& content);
Html not_testable(const std::string& reason);

/// `format` applied to the figure, or why there is none.
template <class Format>
Html figure_or_reason(const stats::Testable<double>& figure, Format format) {
  return figure ? Html(format(*figure)) : not_testable(figure.reason());
}
/// The same in a crowded table, where the reason shows only on hovering.
template <class Format>
Html figure_or_dash(const stats::Testable<double>& figure, Format format) {
  return figure ? Html(format(*figure))
                : Html::of(R"(<span title="not testable: {}">–</span>)", figure.reason());
}
std::string two_decimals(double value);

/// The first cell of a row heads it. The last cell of a short row takes the columns that are left.
struct Table {
  enum class Cells { numbers, words };

  std::string caption;
  std::vector<std::string> headings;
  std::vector<std::vector<Html>> rows;
  Cells cells = Cells::numbers;
};

Html render(const Table& table);

}  // namespace indaba::markup
