#include "engine/explanation.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "base/wording.hpp"

namespace indaba::engine {
namespace {

constexpr std::size_t kRulesShown = 3;

using ScoredRules = std::multimap<double, std::string_view, std::greater<>>;

template <class Spell>
std::string first_few(const ScoredRules& rules, Spell spell) {
  std::vector<std::string> shown;
  for (const auto& [score, rule] : rules) {
    if (shown.size() < kRulesShown) shown.push_back(spell(rule, score));
  }
  return shown.empty() ? "none" : fmt::to_string(fmt::join(shown, ", "));
}

std::string describe_holdings(const model::Model& model, model::Book book) {
  if (model.outlook(book)->is_closed) return "is closed overnight; at its last bar,";
  double leverage = 0;
  for (const double weight : model.weights(book)) leverage += std::abs(weight);
  return leverage == 0 ? "is flat:" : fmt::format("has a leverage of {:.2g}:", leverage);
}

}  // namespace

std::string describe_forecast(const model::Model& model, model::Book book) {
  const auto outlook = model.outlook(book);
  if (!outlook) return {};
  const auto& forecasts = outlook->forecasts;
  if (forecasts.empty()) return "no stock is a member";
  if (outlook->steps_until_ready > 0) {
    return fmt::format(
        "still measuring risk, for {}",
        base::counted(outlook->steps_until_ready, book == model::Book::daily ? "more day" : "more bar"));
  }
  const auto strongest =
      std::ranges::max_element(forecasts, {}, [](double forecast) { return std::abs(forecast); });
  const auto cost = fmt::format("the {:.1f} bp that {} costs", 1e4 * outlook->hurdle,
                                book == model::Book::daily ? "a trade" : "a round trip");
  if (*strongest == 0) return "no forecast yet to set against " + cost;
  return fmt::format("the strongest forecast, {} {:+.1f} bp, {} {}",
                     model.symbols()[model.members()[strongest - forecasts.begin()]], 1e4 * *strongest,
                     std::abs(*strongest) > outlook->hurdle ? "beats" : "is short of", cost);
}

std::string describe_trust(const model::Model& model, model::Book book) {
  const auto outlook = model.outlook(book);
  if (!outlook) return {};
  ScoredRules trusted;
  ScoredRules faded;
  for (std::size_t rule = 0; rule < outlook->theta.size(); ++rule) {
    const double theta = outlook->theta[rule];
    if (theta != 0) (theta > 0 ? trusted : faded).emplace(std::abs(theta), model.rules()[rule]);
  }
  if (trusted.empty() && faded.empty()) return "has no evidence on any rule yet";
  const auto signed_as = [](char sign) {
    return
        [sign](std::string_view rule, double size) { return fmt::format("{} {}{:.3f}", rule, sign, size); };
  };
  return fmt::format("trusts {}; fades {}", first_few(trusted, signed_as('+')),
                     first_few(faded, signed_as('-')));
}

std::string describe_leading_rules(const model::Model& model) {
  struct Total {
    double wealth = 0;
    double experts = 0;
  };
  std::map<std::string_view, Total> totals;
  const auto wealth = model.expert_wealth();
  for (std::size_t i = 0; i < wealth.size(); ++i) {
    Total& total = totals[model.experts()[i].rule];
    total = {total.wealth + wealth[i], total.experts + 1};
  }
  ScoredRules ranked;
  for (const auto& [rule, total] : totals) ranked.emplace(total.wealth / total.experts, rule);
  return first_few(ranked, [](std::string_view rule, double mean) {
    return fmt::format("{} {:+.2f}%", rule, 100 * (mean - 1));
  });
}

std::vector<std::string> explain_books(const model::Model& model, bool intraday) {
  if (model.experts().empty()) return {};
  if (!model.outlook(model::Book::daily)) {
    return {"The paper's policy follows the richest experts at full leverage, whatever that costs: now " +
            describe_leading_rules(model)};
  }
  std::vector<std::string> lines;
  for (const auto book : {model::Book::intraday, model::Book::daily}) {
    if (book == model::Book::intraday && !intraday) continue;
    const char* name = book == model::Book::daily ? "daily" : "intraday";
    lines.push_back(fmt::format("The {} book {} {}", name, describe_holdings(model, book),
                                describe_forecast(model, book)));
    if (model.outlook(book)->steps_until_ready == 0)
      lines.push_back(fmt::format("The {} book {}", name, describe_trust(model, book)));
  }
  return lines;
}

}  // namespace indaba::engine
