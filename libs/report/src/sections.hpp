#pragma once

#include "analysis/analysis.hpp"
#include "markup/html.hpp"

namespace indaba::report {

// A report is nothing but markup.
using namespace markup;

// In money_sections.cpp.
Html wealth_section(const analysis::Analysis& analysis);
Html costs_section(const analysis::Analysis& analysis);
Html look_ahead_section(const analysis::Analysis& analysis);

// In test_sections.cpp.
Html arbitrage_section(const analysis::Analysis& analysis);
Html overfitting_section(const analysis::Analysis& analysis);

// In expert_sections.cpp.
Html rules_section(const analysis::Analysis& analysis);
Html maps_section(const analysis::Analysis& analysis);

// In data_section.cpp.
Html data_section(const analysis::Analysis& analysis);

}  // namespace indaba::report
