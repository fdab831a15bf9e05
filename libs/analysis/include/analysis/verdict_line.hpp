#pragma once

#include <string>

namespace indaba::analysis {

/// One line of a verdict.
struct VerdictLine {
  std::string topic;
  std::string text;
};

}  // namespace indaba::analysis
