#include "analysis/text_file.hpp"

#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <random>
#include <sstream>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::analysis {
namespace {

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace

std::string read_text(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("{}: {}", path.string(), last_system_error()));
  std::ostringstream text;
  text << file.rdbuf();
  return std::move(text).str();
}

void replace_file(const std::filesystem::path& path, std::string_view content) {
  // A process id would not do: the writers may be on different machines.
  const auto draft = fmt::format("{}.{:08x}.tmp", path.string(), std::random_device{}());
  std::ofstream file(draft, std::ios::binary);
  file << content;
  file.close();
  if (!file || std::rename(draft.c_str(), path.c_str()) != 0) {
    const auto cause = last_system_error();
    std::remove(draft.c_str());
    throw std::runtime_error(fmt::format("cannot write {}: {}", path.string(), cause));
  }
}

void make_output_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error || access(folder.c_str(), W_OK) != 0) {
    throw InputError(fmt::format("cannot write in {}: {}", folder.string(),
                                 error ? error.message() : last_system_error()));
  }
}

}  // namespace indaba::analysis
