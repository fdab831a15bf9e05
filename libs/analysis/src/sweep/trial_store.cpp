#include "sweep/trial_store.hpp"

#include <algorithm>
#include <fstream>

#include <fmt/format.h>
#include <openssl/sha.h>

#include "config/version.hpp"
#include "json_values.hpp"
#include "store/text_file.hpp"

namespace indaba::analysis {
namespace {

constexpr int kTrialFormatVersion = 2;

constexpr std::array kStoredCurves{
    std::pair{"gross", &DailyWealth::gross}, std::pair{"net", &DailyWealth::net},
    std::pair{"account", &DailyWealth::account}, std::pair{"cash", &DailyWealth::cash}};

std::optional<Trial> trial_in(const Json& json) {
  Trial trial{json.at("failure")};
  for (const std::string text : json.at("dates")) {
    const auto date = market::parse_date(text);
    if (!date) return std::nullopt;
    trial.daily.dates.push_back(*date);
  }
  for (const auto& [key, curve] : kStoredCurves) {
    if (json.at(key).get_to(trial.daily.*curve).size() != trial.daily.dates.size()) return std::nullopt;
  }
  if (const auto& ruin = json.at("ruined_on"); !ruin.is_null())
    trial.daily.ruined_on = market::parse_date(ruin.get<std::string>());
  json.at("account_traded").get_to(trial.account_traded);
  json.at("cost_per_unit").get_to(trial.cost_per_unit);
  json.at("symbols").get_to(trial.symbols);
  json.at("weekly").get_to(trial.weekly);
  for (const auto& held : json.at("holdings")) {
    const auto date = market::parse_date(held.at("date").get<std::string>());
    if (!date || std::max(held.at("model").size(), held.at("account").size()) > trial.symbols.size())
      return std::nullopt;
    trial.holdings.push_back({*date, held.at("model"), held.at("account")});
  }
  return trial;
}

}  // namespace

std::string digest(std::string_view text) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> bytes{};
  SHA256(reinterpret_cast<const unsigned char*>(text.data()), text.size(), bytes.data());
  return fmt::format("{:02x}", fmt::join(std::span(bytes).first(16), ""));
}

std::string TrialStore::name_for(const config::Config& config) {
  return digest(fmt::format("{} {} {}", kTrialFormatVersion, config::version(), config::to_json(config))) +
         ".json";
}

std::size_t TrialStore::size() const {
  std::error_code absent;
  return std::ranges::distance(std::filesystem::directory_iterator(folder_, absent));
}

bool TrialStore::was_begun_by_version_0_1() const {
  constexpr std::string_view kFirstFormat = R"({"format_version":1,)";
  std::error_code absent;
  return std::ranges::any_of(std::filesystem::directory_iterator(folder_, absent), [&](const auto& file) {
    std::string start(kFirstFormat.size(), ' ');
    std::ifstream(file.path()).read(start.data(), std::ssize(start));
    return start == kFirstFormat;
  });
}

bool TrialStore::has(const std::string& name) const { return std::filesystem::exists(folder_ / name); }

std::optional<Trial> TrialStore::read(const std::string& name, const std::string& data_digest) const {
  if (!has(name)) return std::nullopt;
  try {
    const auto json = Json::parse(store::read_text(folder_ / name));
    return json.at("data") == data_digest ? trial_in(json) : std::nullopt;
  } catch (const Json::exception&) {
    return std::nullopt;  // As a power cut may leave it. Running the trial again mends it.
  }
}

void TrialStore::write(const std::string& name, const std::string& data_digest, const Trial& trial) const {
  Json json{{"format_version", kTrialFormatVersion},
            {"data", data_digest},
            {"failure", trial.failure},
            {"ruined_on", json_of(trial.daily.ruined_on)},
            {"account_traded", trial.account_traded},
            {"cost_per_unit", trial.cost_per_unit},
            {"symbols", trial.symbols},
            {"weekly", trial.weekly},
            {"holdings", Json::array()},
            {"dates", json_of(trial.daily.dates)}};
  for (const auto& [date, model, account] : trial.holdings) {
    json["holdings"].push_back({{"date", market::format_date(date)}, {"model", model}, {"account", account}});
  }
  for (const auto& [key, curve] : kStoredCurves) json[key] = trial.daily.*curve;
  store::replace_file(folder_ / name, json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n');
}

}  // namespace indaba::analysis
