#include "reading.hpp"

#include <map>

#include <zlib.h>

#include "base/error.hpp"
#include "files/canonical_csv.hpp"
#include "files/event_reader.hpp"

namespace indaba::test {

const market::Calendar& calendar_of(const config::Config& config) {
  static std::map<std::string, market::Calendar> loaded;
  const std::string& name = config.market.calendar;
  if (!loaded.contains(name)) loaded.emplace(name, config::load_calendar(config.market));
  return loaded.at(name);
}

Imported import_path(const std::filesystem::path& path, const Overrides& overrides) {
  auto config = config::load({}, overrides);
  config.model.clusters.clear();
  try {
    files::History history(path, config, calendar_of(config));
    files::CanonicalCsv csv(history.volume_is_known());
    files::EventReader reader(std::move(history), config, calendar_of(config));
    Imported imported;
    for (std::vector<market::Event> events; reader.read(events); events.clear()) {
      for (const auto& event : events) csv.append(imported.rows, event);
    }
    imported.rows.erase(0, imported.rows.find('\n') + 1);
    for (const auto& line : reader.summary()) imported.summary += line + '\n';
    return imported;
  } catch (const InputError& error) {
    return {error.what()};
  }
}

Imported import_text(const std::string& content, const Overrides& overrides, const std::string& name) {
  const TempDir folder;
  return import_path(folder.write(name, content), overrides);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
  return text;
}

std::string gzipped(const std::string& text) {
  const TempDir folder;
  gzFile file = gzopen((folder / "text.gz").c_str(), "wb");
  gzwrite(file, text.data(), static_cast<unsigned>(text.size()));
  gzclose(file);
  return read_file(folder / "text.gz");
}

}  // namespace indaba::test
