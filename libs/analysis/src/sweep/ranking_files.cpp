#include <cmath>

#include "analysis/ranking.hpp"
#include "base/csv_out.hpp"
#include "json_values.hpp"

namespace indaba::analysis {
namespace {

Json trial_json(const Ranking& ranking, std::size_t trial, const std::vector<std::string>& values) {
  Json json{{"trial", trial + 1}};
  for (std::size_t axis = 0; axis < values.size(); ++axis)
    json["settings"][ranking.axes[axis].key] = values[axis];
  return json;
}

/// A negative number is no formula, and should stay a number in a spreadsheet.
void append_setting(std::string& out, const std::string& value) {
  if (value.find_first_not_of("-.0123456789") == std::string::npos) {
    out += value;
  } else {
    base::append_text(out, value);
  }
}

Json walk_forward_json(const Ranking& ranking) {
  if (!ranking.walk_forward) return not_testable(ranking.walk_forward.reason());
  const auto& curve = *ranking.walk_forward;
  Json folds = Json::array();
  for (const auto& [first, end, trial, switch_cost] : curve.folds) {
    folds.push_back({{"from", market::format_date(ranking.dates[first])},
                     {"to", market::format_date(ranking.dates[end - 1])},
                     {"trial", trial + 1},
                     {"switch_cost", switch_cost}});
  }
  const auto path_json = [](const StitchedCurve::Path& path) {
    auto json = json_of(path.performance);
    json["wealth"] = path.wealth;
    return json;
  };
  return {{"status", "tested"},
          {"fold", kFoldLengthNames.at(static_cast<std::size_t>(ranking.fold))},
          {"switches", curve.switches()},
          {"switching_cost", curve.switching_cost()},
          {"dates", json_of(std::span(ranking.dates).subspan(curve.folds.front().first))},
          {"stitched", path_json(curve.followed)},
          {"hindsight", path_json(curve.hindsight)},
          {"folds", folds}};
}

}  // namespace

std::string to_csv(const Ranking& ranking) {
  std::string out = "rank,trial";
  for (const auto& [key, values] : ranking.axes) base::append_text(out += ',', key);
  out += ",sharpe,annual_return,annual_volatility,max_drawdown,gross_return,net_return,account_return";
  out += ",adjusted_p_value,traded,ruined_on\n";
  std::size_t place = 0;
  for (const auto& row : ranking.rows) {
    out += std::to_string(++place) + ',' + std::to_string(row.trial + 1);
    for (const auto& value : row.values) append_setting(out += ',', value);
    const auto& figures = row.performance;
    for (const auto& figure : std::initializer_list<stats::Testable<double>>{
             figures.sharpe, figures.annual_return, figures.annual_volatility, figures.max_drawdown,
             row.gross_return, row.net_return, row.account_return, row.adjusted_p_value}) {
      out += ',';
      if (figure) base::append_number(out, *figure);
    }
    out += row.traded ? ",true," : ",false,";
    if (row.ruined_on) out += market::format_date(*row.ruined_on);
    out += '\n';
  }
  return out;
}

std::string to_json(const Ranking& ranking) {
  Json rows = Json::array(), failures = Json::array();
  for (const auto& row : ranking.rows) {
    auto& json = rows.emplace_back(trial_json(ranking, row.trial, row.values));
    json.update(json_of(row.performance));
    json.update({{"gross_return", row.gross_return},
                 {"net_return", row.net_return},
                 {"account_return", row.account_return},
                 {"cash_return", row.cash_return},
                 {"adjusted_p_value", json_of(row.adjusted_p_value)},
                 {"traded", row.traded},
                 {"ruined_on", json_of(row.ruined_on)}});
  }
  for (const auto& failure : ranking.failures) {
    failures.emplace_back(trial_json(ranking, failure.trial, failure.values))["reason"] = failure.reason;
  }
  const auto deflated = [&ranking](const stats::DeflatedSharpe& result) {
    return Json{{"status", "tested"},
                {"probability", result.probability},
                {"expected_best_sharpe", result.expected_best * std::sqrt(ranking.days_per_year)}};
  };
  return document(
      {{"ranked_by", kMeasureNames.at(static_cast<std::size_t>(ranking.measure))},
       {"from", market::format_date(ranking.dates.front())},
       {"to", market::format_date(ranking.dates.back())},
       {"days", ranking.dates.size()},
       {"days_per_year", ranking.days_per_year},
       {"verdict", {{"headline", headline_of(ranking)}, {"findings", json_of(findings_of(ranking))}}},
       {"deflated_sharpe", json_of(ranking.deflated_sharpe, deflated)},
       {"overfitting", json_of(ranking.overfitting)},
       {"spa", json_of(ranking.edges)},
       {"walk_forward", walk_forward_json(ranking)},
       {"ranking", rows},
       {"failures", failures}});
}

}  // namespace indaba::analysis
