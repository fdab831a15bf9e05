#include "settings_fit.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "mend/symbol.hpp"

namespace indaba::files {
namespace {

using Lines = std::vector<std::string>;

std::string first_names(const Lines& names) {
  constexpr std::ptrdiff_t kMostNamed = 20;
  const auto named = std::min(kMostNamed, std::ssize(names));
  const auto text = fmt::to_string(fmt::join(names.begin(), names.begin() + named, ", "));
  return named == std::ssize(names) ? text : fmt::format("{} and {} more", text, std::ssize(names) - named);
}

void check_clusters(const config::Config& config, const History& history, Lines& warnings) {
  const auto& clusters = config.model.clusters;
  std::set<std::string> members;
  for (const auto& cluster : clusters) {
    for (const auto& member : cluster.symbols) members.insert(mend::plain_symbol(member));
  }
  if (members.empty()) return;
  // A renamed stock's other symbol may have been added.
  const auto begins_with = [](const model::Cluster& cluster, const model::Cluster& original) {
    return cluster.name == original.name &&
           std::ranges::mismatch(cluster.symbols, original.symbols).in2 == original.symbols.end();
  };
  const bool built_in = std::ranges::equal(clusters, config::load({}, {}).model.clusters, begins_with);

  Lines unknown;
  std::ranges::copy_if(members, std::back_inserter(unknown),
                       [&](const std::string& member) { return !history.mentions(member); });
  if (!built_in && !unknown.empty())
    warnings.push_back("members of clusters that are not in the data: " + first_names(unknown));

  if (std::ranges::any_of(history.symbols(), [&](const auto& symbol) { return members.contains(symbol); }))
    return;
  warnings.emplace_back(
      "the clusters match none of the stocks, so experts trade only the cluster of all stocks");
  if (built_in && !config.market.is_calendar_given) {
    warnings.emplace_back(
        "the JSE's hours, holidays and transfer tax are being applied; if these are not JSE stocks, set "
        "market.calendar");
  }
}

/// An index's dead stocks are the ones that data most often lacks, which flatters a backtest.
void check_members(const model::UniverseSettings& universe, const History& history, Lines& warnings) {
  if (!universe.memberships) return;
  std::set<std::string> unknown;
  for (const auto& membership : *universe.memberships) {
    if (!history.mentions(membership.symbol)) unknown.insert(membership.symbol);
  }
  if (unknown.empty()) return;
  warnings.push_back("stocks in universe.members that are not in the data: " +
                     first_names({unknown.begin(), unknown.end()}));
}

void check_ranking(const model::UniverseSettings& universe, const History& history, Lines& warnings) {
  const auto& symbols = history.symbols();
  if (!universe.symbols.empty() || std::ssize(symbols) <= universe.size) return;
  const auto known = history.volume_is_known();
  Lines without;
  for (std::size_t stock = 0; stock < symbols.size(); ++stock) {
    if (!known[stock]) without.push_back(symbols[stock]);
  }
  if (without.size() == symbols.size()) {
    warnings.push_back(fmt::format(
        "the data has no volumes to rank its {} stocks by, so the first {} in the alphabet are traded; name "
        "universe.symbols or raise universe.size",
        symbols.size(), universe.size));
  } else if (!without.empty()) {
    warnings.push_back("stocks that rank last for having no volumes: " + first_names(without));
  }
}

}  // namespace

std::vector<std::string> misfits_of(const config::Config& config, const History& history) {
  Lines warnings;
  check_clusters(config, history, warnings);
  check_members(config.model.universe, history, warnings);
  check_ranking(config.model.universe, history, warnings);
  return warnings;
}

}  // namespace indaba::files
