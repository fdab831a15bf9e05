#pragma once

#include "model/settings.hpp"

namespace indaba::model {

/// Roughly the bytes that a model needs on a stream of so many stocks. It allocates nothing to find out.
double memory_needed(const Settings& settings, std::size_t stocks, bool intraday);

}  // namespace indaba::model
