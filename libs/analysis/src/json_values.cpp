#include "json_values.hpp"

#include <algorithm>

#include "analysis/json.hpp"
#include "config/version.hpp"

namespace indaba::analysis {
namespace {

constexpr int kResultFormatVersion = 1;

// Names of stocks and files need not be UTF-8.
std::string on_one_line(const Json& json) {
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

void append_indented(std::string& out, const Json& json, const std::string& indent) {
  const auto is_plain = [](const Json& item) { return item.is_primitive(); };
  if (json.empty() || (!json.is_object() && std::all_of(json.begin(), json.end(), is_plain))) {
    out += on_one_line(json);
    return;
  }
  out += json.is_object() ? '{' : '[';
  for (auto item = json.begin(); item != json.end(); ++item) {
    out.append(item == json.begin() ? "\n " : ",\n ").append(indent);
    if (json.is_object()) out += on_one_line(item.key()) + ": ";
    append_indented(out, *item, indent + ' ');
  }
  out += '\n' + indent + (json.is_object() ? '}' : ']');
}

Json histogram_json(const stats::Histogram& histogram) {
  return {{"low", histogram.low}, {"bin_width", histogram.bin_width}, {"counts", histogram.counts}};
}

Json parameters_json(const stats::ProfitParameters& parameters) {
  const auto& [mu, sigma2, lambda, theta, phi] = parameters;
  return {{"mu", mu}, {"sigma2", sigma2}, {"lambda", lambda}, {"theta", theta}, {"phi", phi}};
}

}  // namespace

std::string document(Json body) {
  Json whole{{"format_version", kResultFormatVersion}, {"version", config::version()}};
  // An ordered object copies all that it holds whenever it grows.
  whole.get_ref<Json::object_t&>().reserve(whole.size() + body.size());
  for (auto item = body.begin(); item != body.end(); ++item) whole[item.key()] = std::move(*item);
  std::string out;
  append_indented(out, whole, "");
  return out + '\n';
}

Json not_testable(const std::string& reason) { return {{"status", "not testable"}, {"reason", reason}}; }

Json json_of(const stats::Testable<double>& value) { return json_of(value, std::identity{}); }

Json json_of(const stats::Performance& performance) {
  return {{"total_return", performance.total_return},
          {"annual_return", json_of(performance.annual_return)},
          {"annual_volatility", json_of(performance.annual_volatility)},
          {"sharpe", json_of(performance.sharpe)},
          {"max_drawdown", performance.max_drawdown}};
}

Json json_of(const ArbitrageTest& test) {
  Json json{{"model", test.model.name}};
  if (!test.result) {
    json.update(not_testable(test.result.reason()));
    return json;
  }
  const auto& result = *test.result;
  const auto& t = result.fit.t;
  json.update({{"status", "tested"}, {"periods", result.periods}});
  json.update(parameters_json(result.fit.parameters));
  json.update({{"t_mu", t.mu}, {"t_lambda", t.lambda}});
  if (test.model.free_mean) {
    json.update({{"t_theta_minus_lambda", t.theta_minus_lambda},
                 {"t_theta_minus_lambda_plus_half", t.theta_minus_lambda_plus_half},
                 {"t_theta_plus_one", t.theta_plus_one}});
  }
  const auto& small_from = test.loss.stays_small_from;
  json.update({{"min_t", t.min_t},
               {"level", test.options.level},
               {"critical_value", result.critical_value},
               {"p_value", result.p_value},
               {"worst_case_p_value", result.worst_case_p_value},
               {"rejects_null", result.rejects()},
               {"seed", test.options.seed},
               {"simulations", result.simulations},
               {"null_point", parameters_json(result.null_point)},
               {"simulated_min_t", histogram_json(result.simulated)},
               {"loss_probability",
                {{"under_5_percent_from", small_from ? Json(*small_from) : Json{}},
                 {"periods", test.loss.periods},
                 {"values", test.loss.probabilities}}}});
  return json;
}

Json json_of(const stats::Testable<stats::Overfitting>& overfitting) {
  if (!overfitting) return not_testable(overfitting.reason());
  std::vector<double> in_sample, out_of_sample;
  for (const auto& pair : overfitting->sharpe_pairs) {
    in_sample.push_back(pair.in_sample);
    out_of_sample.push_back(pair.out_of_sample);
  }
  return {{"status", "tested"},
          {"pbo", overfitting->pbo},
          {"loss_share", overfitting->loss_share},
          {"trials", overfitting->trials},
          {"periods", overfitting->periods},
          {"blocks", overfitting->blocks},
          {"choices", overfitting->choices},
          {"logits", histogram_json(overfitting->logits)},
          {"sharpe_in_sample", in_sample},
          {"sharpe_out_of_sample", out_of_sample}};
}

Json json_of(const EdgeTest& test) {
  if (!test.result) return not_testable(test.result.reason());
  const auto& result = *test.result;
  Json trials = Json::array();
  for (const auto& [mean, t, adjusted_p_value] : result.trials) {
    trials.push_back({{"name", test.names[trials.size()]},
                      {"mean", mean},
                      {"t", json_of(t)},
                      {"adjusted_p_value", json_of(adjusted_p_value)}});
  }
  return {{"status", "tested"},
          {"p_value", result.p_value},
          {"reality_check_p_value", result.reality_check_p_value},
          {"best", test.names[result.best]},
          {"periods", result.periods},
          {"mean_block", result.options.mean_block},
          {"draws", result.options.draws},
          {"seed", result.options.seed},
          {"trials", trials}};
}

Json json_of(const std::optional<market::Date>& date) {
  return date ? Json(market::format_date(*date)) : Json{};
}

Json json_of(const std::vector<VerdictLine>& findings) {
  Json json = Json::array();
  for (const auto& [topic, text] : findings) json.push_back({{"topic", topic}, {"text", text}});
  return json;
}

Json json_of(std::span<const market::Date> dates) {
  Json json = Json::array();
  for (const auto date : dates) json.push_back(market::format_date(date));
  return json;
}

std::string to_json(const EdgeTest& test) { return document(json_of(test)); }

std::string to_json(const ArbitrageTest& test) { return document(json_of(test)); }

std::string to_json(const stats::Testable<stats::Overfitting>& overfitting) {
  return document(json_of(overfitting));
}

}  // namespace indaba::analysis
