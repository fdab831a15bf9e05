#include "sectors.hpp"

#include "config/config.hpp"
#include "toml_file.hpp"

namespace indaba::config {

const std::vector<model::Cluster>& jse_sectors() {
  static const auto sectors = [] {
    const toml::table file = parse_toml(
#include "embedded/jse_sectors.toml.inc"
        , "jse_sectors.toml");
    std::vector<model::Cluster> clusters;
    for (const auto& [name, node] : in_file_order(*file["clusters"].as_table())) {
      clusters.push_back({name, Schema::as_texts(to_value(*node))});
    }
    return clusters;
  }();
  return sectors;
}

Config with_sectors_of_version_0_1(Config config) {
  if (config.model.clusters != jse_sectors()) return config;
  for (auto& sector : config.model.clusters) std::erase(sector.symbols, "SAB");
  return config;
}

}  // namespace indaba::config
