#include "files/symbols.hpp"

#include <set>

#include "files/members_file.hpp"
#include "mend/symbol.hpp"

namespace indaba::files {
namespace {

/// Two spellings of one stock become one entry.
void respell(std::vector<std::string>& symbols) {
  std::set<std::string> seen;
  std::vector<std::string> plain;
  for (const auto& spelling : symbols) {
    const auto [symbol, is_new] = seen.insert(mend::plain_symbol(spelling));
    if (is_new) plain.push_back(*symbol);
  }
  symbols = std::move(plain);
}

}  // namespace

config::Config with_plain_symbols(config::Config config) {
  respell(config.model.universe.symbols);
  for (auto& cluster : config.model.clusters) respell(cluster.symbols);
  auto& memberships = config.model.universe.memberships;
  if (!memberships && !config.members_file.empty())
    memberships = read_members(config.members_file, config.data);
  return config;
}

}  // namespace indaba::files
