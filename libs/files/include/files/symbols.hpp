#pragma once

#include "config/config.hpp"

namespace indaba::files {

/// Respells universe.symbols and the clusters' members with mend::plain_symbol, as the data's symbols are.
/// It also reads universe.members, unless the configuration has those rows already.
/// A stock that data.actions renames gets the one symbol that it has in the stream, so this reads that file.
config::Config with_plain_symbols(config::Config config);

/// Without the settings that do not bear on prices, so that reading those alone warns of none of them.
config::Config for_prices_alone(config::Config config);

}  // namespace indaba::files
