#include "support/files.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

namespace indaba::test {
namespace {

std::vector<std::string> split_fields(std::string line) {
  if (line.ends_with('\r')) line.pop_back();
  std::vector<std::string> fields;
  std::istringstream stream(line + ',');
  for (std::string field; std::getline(stream, field, ',');) fields.push_back(field);
  return fields;
}

}  // namespace

TempDir::TempDir() {
  std::string pattern = std::filesystem::temp_directory_path() / "indaba-XXXXXX";
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make " + pattern);
  path_ = pattern;
}

TempDir::~TempDir() {
  std::error_code ignored;
  std::filesystem::remove_all(path_, ignored);
}

std::filesystem::path TempDir::write(const std::string& name, const std::string& content) const {
  auto file = path_ / name;
  std::filesystem::create_directories(file.parent_path());
  std::ofstream(file, std::ios::binary) << content;
  return file;
}

std::string read_file(const std::filesystem::path& path) {
  const std::ifstream stream(path, std::ios::binary);
  if (!stream) throw std::runtime_error("cannot open " + path.string());
  std::ostringstream content;
  content << stream.rdbuf();
  return content.str();
}

std::vector<CsvRow> read_csv(const std::filesystem::path& path) {
  std::istringstream stream(read_file(path));
  std::string line;
  std::getline(stream, line);
  const auto header = split_fields(line);
  std::vector<CsvRow> rows;
  while (std::getline(stream, line)) {
    const auto fields = split_fields(line);
    if (fields.size() != header.size())
      throw std::runtime_error(path.string() + " has a ragged row: " + line);
    auto& row = rows.emplace_back();
    for (std::size_t i = 0; i < header.size(); ++i) row[header[i]] = fields[i];
  }
  return rows;
}

std::filesystem::path source_file(const std::string& name) {
  return std::filesystem::path{INDABA_SOURCE_DIR} / name;
}

std::filesystem::path program_file(const std::string& name) {
  return std::filesystem::path{INDABA_BIN_DIR} / name;
}

std::optional<std::filesystem::path> outside_file(const std::string& name) {
  const char* folder = std::getenv("INDABA_MARKET_DATA");
  if (folder == nullptr) return std::nullopt;
  const auto file = std::filesystem::path{folder} / name;
  return std::filesystem::exists(file) ? std::optional{file} : std::nullopt;
}

}  // namespace indaba::test
