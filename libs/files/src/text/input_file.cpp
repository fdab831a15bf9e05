#include "text/input_file.hpp"

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>

#include <fmt/core.h>

#include "base/error.hpp"
#include "files/limits.hpp"

namespace indaba::files {
namespace {

using OpenFile = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

OpenFile open_unbuffered(const InputFile& file) {
  OpenFile stream{std::fopen(file.name().c_str(), "rbe"), &std::fclose};
  if (!stream) file.fail(fmt::format("cannot be opened: {}", std::strerror(errno)));
  std::setvbuf(stream.get(), nullptr, _IONBF, 0);
  return stream;
}

std::string drain_pipe(const InputFile& file) {
  const OpenFile stream = open_unbuffered(file);
  std::string bytes;
  std::array<char, 1 << 16> chunk{};
  for (std::size_t count = chunk.size(); count == chunk.size();) {
    count = std::fread(chunk.data(), 1, chunk.size(), stream.get());
    if (bytes.size() + count > kMaxPipeBytes) {
      file.fail(fmt::format("a pipe may carry at most {} MiB; save it to a file", kMaxPipeBytes >> 20));
    }
    bytes.append(chunk.data(), count);
  }
  if (std::ferror(stream.get()) != 0) file.fail(fmt::format("cannot be read: {}", std::strerror(errno)));
  return bytes;
}

}  // namespace

InputFile::InputFile(std::filesystem::path path) : path_(std::move(path)) {
  std::error_code error;
  const auto status = std::filesystem::status(path_, error);
  if (error) fail(fmt::format("cannot be opened: {}", error.message()));
  if (is_directory(status)) fail("is a folder, where one file is needed");
  if (is_regular_file(status)) {
    size_bytes_ = std::filesystem::file_size(path_);
  } else if (is_fifo(status)) {
    held_ = std::make_shared<const std::string>(drain_pipe(*this));
    size_bytes_ = held_->size();
  } else {
    fail("is neither a file nor a pipe");
  }
}

InputFile::InputFile(std::filesystem::path name, std::string bytes, std::optional<Tab> tab)
    : path_(std::move(name)),
      size_bytes_(bytes.size()),
      held_(std::make_shared<const std::string>(std::move(bytes))),
      tab_(std::move(tab)) {}

InputFile InputFile::sharing(std::filesystem::path name, std::shared_ptr<const std::string> bytes) {
  InputFile file(std::move(name), "");
  file.size_bytes_ = bytes->size();
  file.held_ = std::move(bytes);
  return file;
}

std::size_t InputFile::read_at(std::uint64_t offset, std::span<char> into) const {
  if (offset >= size_bytes_) return 0;
  const std::size_t count = std::min<std::uint64_t>(into.size(), size_bytes_ - offset);
  if (held_) return held_->copy(into.data(), count, offset);
  const OpenFile stream = open_unbuffered(*this);
  if (fseeko(stream.get(), static_cast<off_t>(offset), SEEK_SET) != 0 ||
      std::fread(into.data(), 1, count, stream.get()) != count) {
    fail("cannot be read to its end; was it changed meanwhile?");
  }
  return count;
}

void InputFile::fail(std::string_view cause) const { throw InputError(fmt::format("{}: {}", name(), cause)); }

void InputFile::fail(std::uint64_t line, std::string_view cause) const {
  throw InputError(fmt::format("{}:{}: {}", name(), line, cause));
}

}  // namespace indaba::files
