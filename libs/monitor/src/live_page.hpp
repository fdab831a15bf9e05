#pragma once

#include <span>
#include <string>

#include "store/results_reader.hpp"

namespace indaba::monitor {

/// The operator's page. It has no script, and reloads itself.
std::string page_html(const wire::Status& status, std::span<const store::ResultsReader::CurvePoint> curve,
                      std::span<const wire::LogRecord> records, std::span<const wire::LogRecord> warnings);

}  // namespace indaba::monitor
