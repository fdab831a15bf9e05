#pragma once

#include <string>
#include <vector>

#include "analysis/verdict_line.hpp"
#include "markup/html.hpp"

namespace indaba::report {

/// What every page has: a verdict, the contents, sections and a footer.
struct Frame {
  struct Figure {
    std::string label;
    std::string value;
  };
  struct Section {
    std::string id;
    std::string label;  ///< In the contents.
    markup::Html html;  ///< If it is empty, the section is left out.
  };

  std::string name;
  std::string subject;
  std::string tone;  ///< A class of the stylesheet.
  std::string headline;
  std::vector<Figure> figures;
  std::vector<analysis::VerdictLine> findings;
  std::vector<std::string> notes;
  std::vector<Section> sections;
  std::string footer;
};

std::string whole_page(const Frame& frame);

}  // namespace indaba::report
