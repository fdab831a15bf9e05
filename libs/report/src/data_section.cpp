#include <algorithm>
#include <filesystem>
#include <map>

#include <fmt/format.h>

#include "base/wording.hpp"
#include "mend/findings.hpp"
#include "sections.hpp"

namespace indaba::report {
namespace {

constexpr std::size_t kCasesOfEachKind = 20;
constexpr std::size_t kMostNamesListed = 60;

std::string meaning_of(const std::string& kind) {
  const auto known = std::ranges::find(mend::kProblems, kind, &mend::ProblemInfo::name);
  return known == mend::kProblems.end() ? kind : std::string{known->summary};
}

Html findings_html(const analysis::DataFindings& findings, const std::string& title) {
  Html html;
  for (const auto& line : findings.general) html += paragraph(fmt::format("Warning: {}.", line));
  if (findings.counts.empty()) return html;
  Table counts{title, {"Kind", "Count"}};
  for (const auto& [kind, count] : findings.counts)
    counts.rows.push_back({meaning_of(kind), std::to_string(count)});
  Table cases{"The first of each kind; run.json has more",
              {"Stock", "Time", "Detail", "Place"},
              {},
              Table::Cells::words};
  std::map<std::string, std::size_t> seen;
  for (const auto& found : findings.cases) {
    if (++seen[found.kind] > kCasesOfEachKind) continue;
    cases.rows.push_back({found.symbol, found.time, fmt::format("{}: {:.300}", found.kind, found.detail),
                          std::filesystem::path{found.place}.filename().string()});
  }
  return html + render(counts) + folded(title + " one by one", render(cases));
}

}  // namespace

std::string listed(std::vector<std::string> names) {
  if (names.size() > kMostNamesListed) {
    names[kMostNamesListed] = fmt::format("and {} more", names.size() - kMostNamesListed);
    names.resize(kMostNamesListed + 1);
  }
  return fmt::format("{}", fmt::join(names, ", "));
}

Html data_section(const analysis::Analysis& analysis) {
  const auto& data = analysis.data;
  Html content;
  if (!data.inputs.empty()) {
    std::vector<std::string> names;
    names.reserve(data.inputs.size());
    for (const auto& path : data.inputs) names.push_back(std::filesystem::path{path}.filename());
    content +=
        paragraph(fmt::format("Read from {}: {}.", base::counted(names.size(), "file"), listed(names)));
  }
  if (data.repairs.counts.empty()) content += paragraph("The run records no repairs to its data.");
  return section("data", "The data and its repairs",
                 content + findings_html(data.repairs, "Repairs") + findings_html(data.warnings, "Warnings"));
}

}  // namespace indaba::report
