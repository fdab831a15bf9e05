#pragma once

// The live feeds' part of run.json, which is also where they keep the day on which the account starts.

#include <optional>
#include <string>

#include "market/time.hpp"

namespace indaba::feeds {

std::optional<market::Date> stored_live_from(const std::string& stored);

/// `current`, from files::provenance_json, on top of what was `stored` when the process started.
std::string live_provenance(const std::string& stored, const std::string& current, const std::string& feed,
                            market::Date live_from);

}  // namespace indaba::feeds
