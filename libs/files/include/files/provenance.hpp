#pragma once

#include <string>
#include <vector>

#include "files/history.hpp"
#include "mend/findings.hpp"

namespace indaba::files {

/// A JSON object for run.json, with the keys `inputs`, `repairs` and `warnings`.
std::string provenance_json(const std::vector<Input>& inputs, const mend::Findings& findings,
                            const std::vector<std::string>& warnings);

/// The same in a few printable lines.
std::vector<std::string> summary(const std::vector<Input>& inputs, const mend::Findings& findings,
                                 const std::vector<std::string>& warnings);

}  // namespace indaba::files
