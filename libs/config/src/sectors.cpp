#include "sectors.hpp"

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

}  // namespace indaba::config
