#include "files/provenance.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "base/text.hpp"

namespace indaba::files {
namespace {

using Json = nlohmann::ordered_json;

Json findings_json(const mend::Findings& findings, bool repairs) {
  Json counts = Json::object();
  std::uint64_t total = 0;
  for (const auto& kind : mend::kProblems) {
    const auto count = findings.count(kind.problem);
    if (kind.is_repair != repairs || count == 0) continue;
    counts[std::string{kind.name}] = count;
    total += count;
  }
  Json list = Json::array();
  for (const auto& finding : findings.kept()) {
    const auto& kind = mend::info(finding.problem);
    if (kind.is_repair != repairs) continue;
    list.push_back({{"kind", kind.name},
                    {"symbol", finding.symbol},
                    {"time", finding.time},
                    {"place", finding.place},
                    {"detail", finding.detail}});
  }
  return {{"total", total}, {"counts", std::move(counts)}, {"list", std::move(list)}};
}

/// One line for each distinct inference, however many files share it.
void add_inferences(const std::vector<Input>& inputs, std::vector<std::string>& lines) {
  constexpr std::size_t kMostLines = 12;
  struct Shared {
    std::string text;
    std::string first_file;
    std::size_t files = 0;
  };
  std::vector<Shared> distinct;
  std::size_t left_out = 0;
  for (const auto& input : inputs) {
    for (const auto& text : input.inferred) {
      if (const auto known = std::ranges::find(distinct, text, &Shared::text); known != distinct.end()) {
        ++known->files;
      } else if (distinct.size() < kMostLines) {
        distinct.push_back({text, std::filesystem::path{input.path}.filename().string(), 1});
      } else {
        ++left_out;
      }
    }
  }
  for (const auto& [text, first_file, files] : distinct) {
    lines.push_back(files == 1 ? fmt::format("inferred: {}: {}", first_file, text)
                               : fmt::format("inferred: {} and {} more: {}", first_file, files - 1, text));
  }
  if (left_out > 0) lines.push_back(fmt::format("inferred: {} more of the kind", left_out));
}

void add_symbols_from_names(const std::vector<Input>& inputs, std::vector<std::string>& lines) {
  constexpr std::size_t kMostNamed = 100;
  std::vector<const Input*> named;
  for (const auto& input : inputs) {
    if (!input.symbol_from_name.empty()) named.push_back(&input);
  }
  if (named.empty()) return;
  const auto file_of = [](const Input* input) {
    return std::filesystem::path{input->path}.filename().string();
  };
  if (named.size() == 1) {
    lines.push_back(fmt::format("inferred: {}: the symbol is {}, from the file's name", file_of(named[0]),
                                named[0]->symbol_from_name));
    return;
  }
  std::string& line = lines.emplace_back(
      fmt::format("inferred: {} and {} more: the symbols are from the files' names: ", file_of(named[0]),
                  named.size() - 1));
  for (std::size_t index = 0; index < std::min(named.size(), kMostNamed); ++index)
    line += (index > 0 ? ", " : "") + named[index]->symbol_from_name;
  if (named.size() > kMostNamed) line += ", ...";
}

/// If the calendar is wrong, it is the cause of whatever else there is to say.
bool doubts_the_calendar(const std::string& warning) {
  return warning.find("market.calendar") != std::string::npos;
}

}  // namespace

std::string provenance_json(const std::vector<Input>& inputs, const mend::Findings& findings,
                            const std::vector<std::string>& warnings) {
  Json json{{"inputs", Json::array()},
            {"repairs", findings_json(findings, true)},
            {"warnings", findings_json(findings, false)}};
  for (const auto& input : inputs) {
    json["inputs"].push_back(
        {{"role", input.role}, {"path", input.path}, {"sha256", input.sha256}, {"inferred", input.inferred}});
    if (!input.symbol_from_name.empty()) json["inputs"].back()["symbol"] = input.symbol_from_name;
  }
  json["warnings"]["general"] = warnings;
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::vector<std::string> summary(const std::vector<Input>& inputs, const mend::Findings& findings,
                                 const std::vector<std::string>& warnings) {
  std::vector<std::string> lines;
  for (const auto& warning : warnings) {
    if (doubts_the_calendar(warning)) lines.push_back("warning: " + warning);
  }
  add_symbols_from_names(inputs, lines);
  add_inferences(inputs, lines);
  for (const auto& kind : mend::kProblems) {
    if (findings.count(kind.problem) == 0) continue;
    auto& line = lines.emplace_back(fmt::format("{}: {}: {}", kind.is_repair ? "repaired" : "warning",
                                                kind.summary, findings.count(kind.problem)));
    const auto first = std::ranges::find(findings.kept(), kind.problem, &mend::Finding::problem);
    if (first == findings.kept().end()) continue;
    line += fmt::format(" (first {})", first->without_place());
  }
  for (const auto& warning : warnings) {
    if (!doubts_the_calendar(warning)) lines.push_back("warning: " + warning);
  }
  for (auto& line : lines) line = base::printable(line);
  return lines;
}

}  // namespace indaba::files
