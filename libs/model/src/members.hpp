#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "base/archive.hpp"
#include "market/observation.hpp"

namespace indaba::model {

/// The members at some moment. A member's place is its index in `stocks`.
struct Roster {
  std::vector<market::StockId> stocks;  ///< Ascending.
  /// The places of each cluster's members: `all`, and then the configured clusters, even those with none.
  std::vector<std::vector<std::uint32_t>> clusters;

  void archive(base::Archive& state) { state(stocks, clusters); }
  bool operator==(const Roster&) const = default;
};

inline std::optional<std::size_t> place_among(std::span<const market::StockId> members,
                                              market::StockId stock) {
  const auto found = std::ranges::lower_bound(members, stock);
  if (found == members.end() || *found != stock) return std::nullopt;
  return found - members.begin();
}

/// Carries what is kept for each member over a change of members.
struct MemberMove {
  std::span<const market::StockId> before;
  std::span<const market::StockId> after;

  /// Those who stay keep their items, and newcomers get `fresh`.
  template <class Item>
  std::vector<Item> applied_to(const std::vector<Item>& items, const Item& fresh = {}) const {
    std::vector<Item> moved;
    moved.reserve(after.size() + 1);
    for (const auto stock : after) {
      const auto place = place_among(before, stock);
      moved.push_back(place ? items[*place] : fresh);
    }
    return moved;
  }

  bool leaves(std::size_t place) const { return !place_among(after, before[place]); }
};

}  // namespace indaba::model
