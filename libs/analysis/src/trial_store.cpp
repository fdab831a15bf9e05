#include "trial_store.hpp"

#include <fmt/format.h>
#include <openssl/sha.h>

#include "config/version.hpp"
#include "json_values.hpp"
#include "store/text_file.hpp"

namespace indaba::analysis {
namespace {

constexpr int kTrialFormatVersion = 1;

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
            {"dates", json_of(trial.daily.dates)}};
  for (const auto& [key, curve] : kStoredCurves) json[key] = trial.daily.*curve;
  store::replace_file(folder_ / name, json.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n');
}

}  // namespace indaba::analysis
