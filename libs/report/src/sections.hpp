#pragma once

#include "analysis/analysis.hpp"
#include "markup/html.hpp"

namespace indaba::report {

// A report is nothing but markup.
using namespace markup;

// In money_sections.cpp.
std::vector<Html> performance_row(const std::string& label, const stats::Performance& figures);
Table performance_table(std::vector<std::vector<Html>> rows);
Html wealth_section(const analysis::Analysis& analysis);
Html look_ahead_section(const analysis::Analysis& analysis);

// In test_sections.cpp.
struct OverfittingLabels {
  std::string id;
  std::string trial;   ///< What one is called.
  std::string period;  ///< The same.
  std::string when;
};
Html overfitting_charts(const stats::Testable<stats::Overfitting>& result, const OverfittingLabels& labels);
Html arbitrage_section(const analysis::Analysis& analysis);
Html overfitting_section(const analysis::Analysis& analysis);

// In expert_sections.cpp.
Html experts_section(const analysis::Analysis& analysis);
Html maps_section(const analysis::Analysis& analysis);

// Each in a file of its name. The first is empty under the paper's policy.
Html policy_section(const analysis::Analysis& analysis);
Html account_section(const analysis::Analysis& analysis);
Html rules_alone_section(const analysis::Analysis& analysis);
Html universe_section(const analysis::Analysis& analysis);
Html data_section(const analysis::Analysis& analysis);

/// The first few, with commas between. In data_section.cpp.
std::string listed(std::vector<std::string> names);
/// In universe_section.cpp.
bool members_ever_change(const analysis::Analysis& analysis);

}  // namespace indaba::report
