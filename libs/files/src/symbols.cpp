#include "files/symbols.hpp"

#include <limits>
#include <set>

#include "files/actions_file.hpp"
#include "files/members_file.hpp"
#include "mend/symbol.hpp"

namespace indaba::files {
namespace {

using Symbols = std::vector<std::string>;

/// Two spellings or names of one stock become one entry.
void respell(Symbols& symbols, const Renames& renames) {
  std::set<std::string> seen;
  Symbols plain;
  for (const auto& spelling : symbols) {
    const auto [symbol, is_new] = seen.insert(renames.stock_of(mend::plain_symbol(spelling)));
    if (is_new) plain.push_back(*symbol);
  }
  symbols = std::move(plain);
}

/// If no stocks are named, the data decides which of its symbols each has. A live feed's are always named,
/// so declaring a rename changes no cluster that holds one already.
void add_other_symbols(Symbols& members, const Renames& renames, const Symbols& named) {
  if (renames.changes().empty()) return;
  for (const auto& member : Symbols{members}) {
    const std::string stock = renames.stock_of(member);
    for (auto& symbol : named.empty() ? renames.names_of(member) : Symbols{stock}) {
      if (std::ranges::count(members, symbol) == 0) members.push_back(std::move(symbol));
    }
  }
}

}  // namespace

config::Config with_plain_symbols(config::Config config) {
  auto& memberships = config.model.universe.memberships;
  if (!memberships && !config.members_file.empty())
    memberships = read_members(config.members_file, config.data);
  Symbols& universe = config.model.universe.symbols;
  Symbols preferred = config.feed.kind == config::FeedKind::file ? Symbols{} : config.feed.symbols;
  preferred.insert(preferred.end(), universe.begin(), universe.end());
  respell(preferred, {});
  const Renames renames = read_renames(config.data, preferred);

  respell(universe, renames);
  for (auto& cluster : config.model.clusters) {
    respell(cluster.symbols, {});
    add_other_symbols(cluster.symbols, renames, preferred);
  }
  return config;
}

config::Config for_prices_alone(config::Config config) {
  config.model.clusters.clear();
  config.model.universe.size = std::numeric_limits<int>::max();
  config.riskfree = {};
  return config;
}

}  // namespace indaba::files
