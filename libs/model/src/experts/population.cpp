#include "experts/population.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <set>
#include <tuple>

namespace indaba::model {
namespace {

/// The first bar of a run at which a rule has waited its look-backs and all of its values are defined.
int first_bar_of(Rule rule, int n1, int n2) {
  switch (rule) {
    case Rule::ichimoku:
      return n1 + n2 + 1;
    case Rule::macd:
      return n2 + 8;
    case Rule::momentum:
      return std::max(2 * n1, n1 + 2);
    case Rule::acceleration:
      return n1 + 3;
    case Rule::slow_stochastic:
      return n1 + 4;
    case Rule::fast_stochastic:
    case Rule::rsi:
    case Rule::proc:
      return n1 + 2;
    case Rule::marsi:
    case Rule::anticor:
      return 2 * n1 + 1;
    default:
      return std::max(n1, n2) + 1;
  }
}

/// A rule's (n1, n2), with 0 for an n2 that it does not take.
std::vector<std::pair<int, int>> lookbacks_of(Rule rule, const ExpertSettings& settings) {
  std::vector<std::pair<int, int>> pairs;
  for (const int n1 : settings.short_lookbacks) {
    if (info(rule).kind != RuleKind::signal_of_pair) {
      pairs.emplace_back(n1, 0);
      continue;
    }
    for (const int n2 : settings.long_lookbacks) {
      if (n1 < n2) pairs.emplace_back(n1, n2);
    }
  }
  return pairs;
}

void place_clusters(Population& population, const Roster& roster) {
  std::vector<std::vector<std::uint32_t>> clusters_of(population.stocks());
  for (std::size_t number = 0; number < roster.clusters.size(); ++number) {
    const auto& stocks = roster.clusters[number];
    if (stocks.empty()) continue;
    for (const auto stock : stocks)
      clusters_of[stock].push_back(static_cast<std::uint32_t>(population.clusters.size()));
    population.clusters.push_back({.number = number, .stocks = stocks, .offset = population.memberships});
    population.memberships += stocks.size();
  }

  auto& cells = population.cells;
  for (std::uint32_t stock = 0; stock < population.stocks(); ++stock) {
    auto cell = std::ranges::find(cells, clusters_of[stock], &Cell::clusters);
    if (cell == cells.end()) {
      for (const auto cluster : clusters_of[stock]) {
        population.clusters[cluster].cells.push_back(static_cast<std::uint32_t>(cells.size()));
      }
      cell = cells.insert(cell, {{}, clusters_of[stock]});
    }
    cell->stocks.push_back(stock);
  }
}

void place_lookbacks(Population& population) {
  const auto& shorts = population.settings.short_lookbacks;
  const auto& longs = population.settings.long_lookbacks;
  std::set<int> lengths(shorts.begin(), shorts.end());
  lengths.insert(longs.begin(), longs.end());
  for (const int n : lengths) {
    const bool is_short = std::ranges::binary_search(shorts, n);
    population.lookbacks.push_back({n, is_short, population.rsi_slots});
    if (is_short) population.rsi_slots += n;
  }
}

void place_families(Population& population) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::size_t> family_of;
  for (std::uint32_t place = 0; place < population.signals.size(); ++place) {
    const Signal& signal = population.signals[place];
    if (signal.variant) {
      population.own_signals.push_back(place);
      continue;
    }
    auto& families = signal.fast == signal.slow ? population.families_of_one : population.families_of_two;
    const auto [known, is_new] = family_of.try_emplace({signal.fast, signal.slow}, families.size());
    if (is_new)
      families.emplace_back(SignalFamily{signal.fast, signal.slow, place}).places.fill(SignalFamily::kAbsent);
    SignalFamily& family = families[known->second];
    family.places[static_cast<std::size_t>(signal.rule)] = place;
    if (signal.rule != Rule::macd) continue;
    family.macd = static_cast<std::uint32_t>(population.macds.size());
    population.macds.push_back(signal);
  }
}

void place_signals(Population& population) {
  const auto index_of = [&](int n) {
    const auto& all = population.lookbacks;
    return static_cast<std::uint32_t>(std::ranges::lower_bound(all, n, {}, &Lookback::n) - all.begin());
  };
  for (const Rule rule : population.settings.rules) {
    if (info(rule).kind == RuleKind::portfolio) continue;
    for (const auto& [n1, n2] : lookbacks_of(rule, population.settings)) {
      population.signals.push_back(
          {rule, first_bar_of(rule, n1, n2), index_of(n1), index_of(std::max(n1, n2))});
    }
  }
  const auto& variants = population.own_rules->variants;
  for (std::uint32_t variant = 0; variant < variants.size(); ++variant) {
    if (variants[variant].score) continue;
    population.signals.push_back({.first_bar = variants[variant].first_bar, .variant = variant});
  }
  std::ranges::stable_sort(population.signals, {}, &Signal::first_bar);
  for (const Signal& signal : population.signals) {
    const std::size_t rule = signal.variant
                                 ? population.settings.rules.size() + variants[*signal.variant].rule
                                 : population.place_of(signal.rule);
    population.signal_rules.push_back(static_cast<std::uint32_t>(rule));
  }
  population.signal_rules.resize(blocks_for(population.signals.size()) * kLanes);
}

void place_windows(Population& population) {
  const auto& lengths = population.settings.short_lookbacks;
  for (std::size_t first = 0; first < lengths.size(); first += kLanes) {
    Windows windows{.shortest = lengths[first]};
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      windows.longest = lengths[std::min(first + lane, lengths.size() - 1)];
      windows.n.lane[lane] = windows.longest;
    }
    population.windows.push_back(windows);
  }
}

/// Gives a kind's experts the lanes of the `index`-th, in the wealth that starts at `first_block`.
void place_wealth(Population& population, std::size_t first_block, std::size_t index) {
  const std::size_t clusters = population.clusters.size();
  for (std::size_t cluster = 0; cluster < clusters; ++cluster) {
    const std::size_t block = first_block + index / kLanes * clusters + cluster;
    population.wealth_slots.push_back(block * kLanes + index % kLanes);
    population.occupied[block] |= static_cast<LaneBits>(1U << index % kLanes);
  }
}

void place_experts(Population& population) {
  const std::size_t clusters = population.clusters.size();
  std::map<std::tuple<Rule, int, int>, std::size_t> signal_index;
  for (std::size_t index = 0; index < population.signals.size(); ++index) {
    const Signal& signal = population.signals[index];
    const auto& lookbacks = population.lookbacks;
    if (!signal.variant)
      signal_index[{signal.rule, lookbacks[signal.fast].n, lookbacks[signal.slow].n}] = index;
  }
  population.occupied.resize(blocks_for(population.signals.size()) * clusters);

  for (const Rule rule : population.settings.rules) {
    const bool is_portfolio = info(rule).kind == RuleKind::portfolio;
    const std::size_t first_block = is_portfolio ? population.occupied.size() : 0;
    if (is_portfolio) {
      if (population.windows.empty()) place_windows(population);
      population.occupied.resize(first_block + population.windows.size() * clusters);
    }
    if (rule == Rule::zbcrp) population.zbcrp_wealth = first_block;
    if (rule == Rule::anti_zbcrp) population.anti_zbcrp_wealth = first_block;
    if (rule == Rule::anticor) population.anticor_wealth = first_block;

    std::size_t window = 0;
    const auto lookbacks = lookbacks_of(rule, population.settings);
    population.rule_names.emplace_back(info(rule).name);
    population.shares_of_rule.push_back(1 / std::max(static_cast<double>(lookbacks.size() * clusters), 1.0));
    for (const auto& [n1, n2] : lookbacks) {
      population.kinds.push_back({population.place_of(rule), n1, n2});
      population.quickest_start = std::min(population.quickest_start, first_bar_of(rule, n1, n2));
      population.slowest_start = std::max(population.slowest_start, first_bar_of(rule, n1, n2));
      const std::size_t index = is_portfolio ? window++ : signal_index.at({rule, n1, std::max(n1, n2)});
      place_wealth(population, first_block, index);
    }
  }
}

void place_own_experts(Population& population, const std::vector<formula::OwnRule>& rules) {
  const auto& variants = population.own_rules->variants;
  std::vector<std::size_t> signal_index(variants.size());
  for (std::size_t index = 0; index < population.signals.size(); ++index) {
    if (const auto variant = population.signals[index].variant) signal_index[*variant] = index;
  }
  const std::size_t clusters = population.clusters.size();
  population.score_wealth = population.occupied.size();
  std::vector<std::size_t> experts_of_rule(rules.size());

  for (std::size_t index = 0; index < variants.size(); ++index) {
    const formula::Variant& variant = variants[index];
    const std::size_t rule = population.settings.rules.size() + variant.rule;
    population.kinds.push_back({rule, variant.lookbacks.n, variant.lookbacks.n2});
    experts_of_rule[variant.rule] += clusters;
    // A formula that the data is too short for gets a warning of its own, and stops no run.
    population.quickest_start = 1;
    if (variant.full_bar != formula::Graph::kNever)
      population.slowest_start = std::max(population.slowest_start, variant.full_bar);
    if (!variant.score) {
      place_wealth(population, 0, signal_index[index]);
      continue;
    }
    population.scores.push_back({index, rule});
    population.occupied.resize(population.score_wealth + blocks_for(population.scores.size()) * clusters);
    place_wealth(population, population.score_wealth, population.scores.size() - 1);
  }
  for (std::size_t rule = 0; rule < rules.size(); ++rule) {
    population.rule_names.push_back(rules[rule].name);
    population.shares_of_rule.push_back(1 / std::max(static_cast<double>(experts_of_rule[rule]), 1.0));
  }
}

}  // namespace

Population::Population(const Settings& model, const formula::RuleSet& compiled, const Roster& roster)
    : settings(model.experts), own_rules(&compiled), members(roster.stocks) {
  std::ranges::sort(settings.short_lookbacks);
  std::ranges::sort(settings.long_lookbacks);
  place_clusters(*this, roster);
  place_lookbacks(*this);
  place_signals(*this);
  place_families(*this);
  place_experts(*this);
  place_own_experts(*this, model.own_rules);
  is_wide = !windows.empty() && is_wide_with(settings, stocks());
  longest_replay = model.universe.history_days;
}

}  // namespace indaba::model
