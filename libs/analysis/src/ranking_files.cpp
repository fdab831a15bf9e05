#include <cmath>

#include "analysis/ranking.hpp"
#include "base/csv_out.hpp"
#include "json_values.hpp"

namespace indaba::analysis {
namespace {

Json trial_json(const Ranking& ranking, std::size_t trial, const std::vector<std::string>& values) {
  Json json{{"trial", trial + 1}};
  for (std::size_t axis = 0; axis < values.size(); ++axis)
    json["settings"][ranking.keys[axis]] = values[axis];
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

}  // namespace

std::string to_csv(const Ranking& ranking) {
  std::string out = "rank,trial";
  for (const auto& key : ranking.keys) base::append_text(out += ',', key);
  out += ",sharpe,annual_return,annual_volatility,max_drawdown,gross_return,net_return,account_return\n";
  std::size_t place = 0;
  for (const auto& row : ranking.rows) {
    out += std::to_string(++place) + ',' + std::to_string(row.trial + 1);
    for (const auto& value : row.values) append_setting(out += ',', value);
    const auto& figures = row.performance;
    for (const auto& figure : std::initializer_list<stats::Testable<double>>{
             figures.sharpe, figures.annual_return, figures.annual_volatility, figures.max_drawdown,
             row.gross_return, row.net_return, row.account_return}) {
      out += ',';
      if (figure) base::append_number(out, *figure);
    }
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
                 {"account_return", row.account_return}});
  }
  for (const auto& failure : ranking.failures) {
    failures.emplace_back(trial_json(ranking, failure.trial, failure.values))["reason"] = failure.reason;
  }
  const auto deflated = [&ranking](const stats::DeflatedSharpe& result) {
    return Json{{"status", "tested"},
                {"probability", result.probability},
                {"expected_best_sharpe", result.expected_best * std::sqrt(ranking.days_per_year)}};
  };
  return document({{"ranked_by", kMeasureNames.at(static_cast<std::size_t>(ranking.measure))},
                   {"from", market::format_date(ranking.dates.front())},
                   {"to", market::format_date(ranking.dates.back())},
                   {"days", ranking.dates.size()},
                   {"days_per_year", ranking.days_per_year},
                   {"deflated_sharpe", json_of(ranking.deflated_sharpe, deflated)},
                   {"overfitting", json_of(ranking.overfitting)},
                   {"ranking", rows},
                   {"failures", failures}});
}

}  // namespace indaba::analysis
