#include "analysis/member_history.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "base/wording.hpp"

namespace indaba::analysis {
namespace {

constexpr double kDaysInAYear = 365.25;
constexpr double kManyYears = 5;
/// Longer than a vendor's files lag one another, or than a month's bar.
constexpr std::chrono::days kEarlyEnd{45};

}  // namespace

std::vector<Spell> spells_of(std::span<const model::MemberChange> changes,
                             std::span<const std::string> symbols) {
  std::vector<Spell> spells;
  std::map<market::StockId, std::size_t> latest;
  for (const auto& change : changes) {
    if (change.joins) {
      latest[change.stock] = spells.size();
      spells.push_back({symbols[change.stock], change.date, reason_for(change)});
    } else {
      auto& spell = spells[latest.at(change.stock)];
      spell.left = change.date;
      spell.left_for = reason_for(change);
    }
  }
  return spells;
}

std::optional<std::string> survivorship_warning(std::span<const market::Event> events) {
  std::optional<market::Date> first;
  market::Date today;
  std::vector<std::optional<market::Date>> last_traded;
  for (const auto& event : events) {
    if (const auto* open = std::get_if<market::DayOpen>(&event)) {
      today = open->session.date;
      first = first.value_or(today);
      const auto delists = [](const market::Adjustment& adjustment) {
        return adjustment.delisted_at.has_value();
      };
      if (std::ranges::any_of(open->adjustments, delists)) return std::nullopt;
    } else if (const auto* close = std::get_if<market::DayClose>(&event)) {
      last_traded.resize(close->stock_bars.size());
      for (std::size_t stock = 0; stock < last_traded.size(); ++stock) {
        if (close->stock_bars[stock].traded()) last_traded[stock] = today;
      }
    }
  }
  const double years = static_cast<double>((today - first.value_or(today)).count()) / kDaysInAYear;
  const auto ends_early = [today](const std::optional<market::Date>& date) {
    return date && today - *date > kEarlyEnd;
  };
  if (years < kManyYears || std::ranges::any_of(last_traded, ends_early)) return std::nullopt;
  return fmt::format(
      "Survivorship: in {:.0f} years, not one of the data's {} ends early. If they were picked for being "
      "listed today, the failures are missing, which flatters the benchmarks and any rule that buys "
      "what has fallen.",
      years, base::counted(last_traded.size(), "stock"));
}

}  // namespace indaba::analysis
