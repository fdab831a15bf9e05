#include "store/text_file.hpp"

#include <unistd.h>

#include <fstream>
#include <random>
#include <sstream>
#include <system_error>

#include <fmt/core.h>

#include "base/error.hpp"
#include "store/unfinished_output.hpp"

namespace indaba::store {

TextFile::TextFile(std::filesystem::path path)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "we"), std::fclose) {
  if (!file_) fail();
  if (std::setvbuf(file_.get(), nullptr, _IONBF, 0) != 0) fail();
}

void TextFile::close() {
  flush();
  if (std::fclose(file_.release()) != 0) fail();
}

void TextFile::flush() {
  if (std::fwrite(buffer_.data(), 1, buffer_.size(), file_.get()) != buffer_.size()) fail();
  buffer_.clear();
}

void TextFile::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot write " + path_.string());
}

std::string read_text(const std::filesystem::path& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("{}: {}", path.string(), std::generic_category().message(errno)));
  std::ostringstream text;
  text << file.rdbuf();
  return std::move(text).str();
}

void replace_file(const std::filesystem::path& path, std::string_view content) {
  const Uninterrupted no_draft_is_left = uninterrupted();
  // A process id would not do: the writers may be on different machines.
  const auto draft = fmt::format("{}.{:08x}.tmp", path.string(), std::random_device{}());
  try {
    TextFile file(draft);
    file.buffer() = content;
    file.close();
    std::filesystem::rename(draft, path);
  } catch (const std::system_error& error) {
    std::remove(draft.c_str());
    throw std::system_error(error.code(), "cannot write " + path.string());
  }
}

void make_output_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (!error && access(folder.c_str(), W_OK) != 0) error.assign(errno, std::generic_category());
  if (error) throw InputError(fmt::format("cannot write in {}: {}", folder.string(), error.message()));
}

}  // namespace indaba::store
