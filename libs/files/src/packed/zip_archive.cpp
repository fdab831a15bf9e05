#include "packed/zip_archive.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>
#include <zip.h>

#include "text/cell.hpp"

namespace indaba::files {

void UnpackingAllowance::require(const InputFile& file, std::uint64_t bytes) const {
  if (bytes <= bytes_left_) return;
  file.fail(fmt::format("unpacks to more than the limit of {} MiB; unpack it, or save it as CSV",
                        kMaxUnpackedBytes >> 20));
}

void UnpackingAllowance::spend(const InputFile& file, std::uint64_t bytes) {
  require(file, bytes);
  bytes_left_ -= bytes;
}

bool ZipArchive::is_one(const InputFile& file) {
  std::array<char, 4> magic{};
  file.read_at(0, magic);
  // The second is an archive with nothing in it.
  return magic == std::array{'P', 'K', '\3', '\4'} || magic == std::array{'P', 'K', '\5', '\6'};
}

ZipArchive::ZipArchive(const InputFile& file, UnpackingAllowance& allowance)
    : file_(&file), allowance_(&allowance), zip_(nullptr, &zip_discard) {
  allowance.require(file, file.size_bytes());
  bytes_.resize(file.size_bytes());
  file.read_at(0, bytes_);
  zip_source_t* source = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  if (source == nullptr) throw std::bad_alloc();
  zip_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
  if (!zip_) {
    zip_source_free(source);
    file.fail("is a workbook or a zip archive, but it is damaged or cut short");
  }
}

std::vector<std::string> ZipArchive::names() const {
  const auto count = static_cast<std::uint64_t>(zip_get_num_entries(zip_.get(), 0));
  if (count > kMaxFilesInFolder)
    file_->fail(fmt::format("holds more files than the limit of {}", kMaxFilesInFolder));
  std::vector<std::string> names;
  for (std::uint64_t index = 0; index < count; ++index) {
    const char* name = zip_get_name(zip_.get(), index, 0);
    if (name == nullptr) file_->fail("is a zip archive whose list of files is damaged");
    if (!std::string_view{name}.ends_with('/')) names.emplace_back(name);
  }
  std::ranges::sort(names);
  if (const auto twice = std::ranges::adjacent_find(names); twice != names.end())
    fail(*twice, "two files have this name");
  return names;
}

bool ZipArchive::has(const std::string& name) const {
  return zip_name_locate(zip_.get(), name.c_str(), 0) >= 0;
}

std::uint64_t ZipArchive::stated_size(const std::string& name) const {
  zip_stat_t entry;
  if (zip_stat(zip_.get(), name.c_str(), 0, &entry) != 0) fail(name, zip_strerror(zip_.get()));
  allowance_->require(*file_, entry.size);
  return entry.size;
}

void ZipArchive::stream(const std::string& name, const std::function<void(std::string_view)>& take) const {
  std::uint64_t unread = stated_size(name);
  allowance_->spend(*file_, unread);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> entry{zip_fopen(zip_.get(), name.c_str(), 0),
                                                                &zip_fclose};
  if (!entry) fail(name, zip_strerror(zip_.get()));
  std::string chunk(std::size_t{64} << 10, '\0');
  for (;;) {
    const zip_int64_t count = zip_fread(entry.get(), chunk.data(), chunk.size());
    if (count < 0) fail(name, zip_file_strerror(entry.get()));
    if (count == 0) return;
    const auto size = static_cast<std::size_t>(count);
    if (size > unread) fail(name, "it is longer than the archive says");
    unread -= size;
    take({chunk.data(), size});
  }
}

std::string ZipArchive::read(const std::string& name) const {
  std::string bytes;
  bytes.reserve(stated_size(name));
  stream(name, [&bytes](std::string_view chunk) { bytes += chunk; });
  return bytes;
}

void ZipArchive::fail(const std::string& name, std::string_view cause) const {
  file_->fail(fmt::format("{} cannot be unpacked: {}", shown(name), cause));
}

}  // namespace indaba::files
