#include "heat_map.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "stats/descriptive.hpp"

namespace indaba::report {
namespace {

using analysis::Ranking;
using markup::Html;

constexpr std::size_t kMostMaps = 6;
constexpr std::size_t kMostValuesShown = 30;
/// So that a grid of ratios that are all near 0 stays pale.
constexpr double kLeastSharpeAtFullColour = 1;

/// The trials that share a value on both axes.
struct Cell {
  stats::Summary sharpes;
  bool any_ran = false;
  bool any_traded = false;
};

class HeatMap {
 public:
  /// Without `down` it has one row.
  HeatMap(const Ranking& ranking, std::optional<std::size_t> down, std::size_t across)
      : down_(down ? ranking.axes[*down] : config::SweepAxis{"", {""}}), across_(ranking.axes[across]) {
    for (const auto& row : ranking.rows) {
      auto& cell = cells_[{down ? row.values[*down] : "", row.values[across]}];
      cell.any_ran = true;
      cell.any_traded = cell.any_traded || row.traded;
      if (row.performance.sharpe) cell.sharpes.add(*row.performance.sharpe);
    }
    for (const auto& [values, cell] : cells_)
      full_colour_at_ = std::max(full_colour_at_, std::abs(cell.sharpes.mean()));
  }

  Html html() const {
    const auto columns = stats::spread_indices(across_.values.size(), kMostValuesShown);
    Html head, body;
    for (const auto column : columns) head += Html::of(R"(<th scope="col">{}</th>)", across_.values[column]);
    for (const auto row : stats::spread_indices(down_.values.size(), kMostValuesShown)) {
      Html cells;
      for (const auto column : columns) cells += cell_html(down_.values[row], across_.values[column]);
      body += Html::of("<tr><th scope=\"row\">{}</th>{}</tr>\n", down_.values[row], cells);
    }
    const auto title =
        down_.key.empty() ? "By " + across_.key : fmt::format("By {} and {}", down_.key, across_.key);
    const bool sampled = std::max(down_.values.size(), across_.values.size()) > kMostValuesShown;
    return Html::of(
        R"(<div class="table"><h3>{0}{1}</h3><div class="scroll" tabindex="0"><table class="heat" aria-label="{0}">)"
        R"(<thead><tr><td></td><th scope="colgroup" colspan="{2}">{3}</th></tr><tr><th scope="col">{4}</th>{5}</tr></thead>)"
        "\n<tbody>\n{6}</tbody></table></div></div>\n",
        title, sampled ? ", at evenly spaced values" : "", columns.size(), across_.key, down_.key, head,
        body);
  }

 private:
  Html cell_html(const std::string& down, const std::string& across) const {
    const auto found = cells_.find({down, across});
    const auto cell = found == cells_.end() ? Cell{} : found->second;
    if (cell.sharpes.count() == 0) {
      return Html::of(R"(<td class="blank">{}</td>)", !cell.any_ran     ? "failed"
                                                      : cell.any_traded ? "not testable"
                                                                        : "never traded");
    }
    const double sharpe = cell.sharpes.mean();
    return Html::of(R"html(<td style="background:rgb({}/{:.2f})">{:.2f}</td>)html",
                    sharpe > 0 ? "0 114 178" : "213 94 0", 0.6 * std::abs(sharpe) / full_colour_at_, sharpe);
  }

  config::SweepAxis down_;
  config::SweepAxis across_;
  std::map<std::pair<std::string, std::string>, Cell> cells_;
  double full_colour_at_ = kLeastSharpeAtFullColour;
};

}  // namespace

Html heat_maps(const Ranking& ranking) {
  std::vector<std::size_t> varied;
  for (std::size_t axis = 0; axis < ranking.axes.size(); ++axis) {
    if (ranking.axes[axis].values.size() > 1) varied.push_back(axis);
  }
  if (varied.size() < 2) return HeatMap(ranking, std::nullopt, varied.empty() ? 0 : varied.front()).html();
  Html maps;
  std::size_t count = 0;
  for (std::size_t across = 1; across < varied.size(); ++across) {
    for (std::size_t down = 0; down < across && count < kMostMaps; ++down, ++count) {
      maps += HeatMap(ranking, varied[down], varied[across]).html();
    }
  }
  if (varied.size() > 2)
    maps +=
        markup::paragraph("Each cell is the mean over the other axes' values, of the trials that traded.");
  return maps;
}

}  // namespace indaba::report
