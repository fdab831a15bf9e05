#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "files/limits.hpp"
#include "text/input_file.hpp"

struct zip;

namespace indaba::files {

/// What may still be unpacked from one of the user's files, and from all that is packed within it.
class UnpackingAllowance {
 public:
  /// Fails the file if the allowance does not stretch to so many more bytes.
  void require(const InputFile& file, std::uint64_t bytes) const;
  void spend(const InputFile& file, std::uint64_t bytes);

 private:
  std::uint64_t bytes_left_ = kMaxUnpackedBytes;
};

/// The files in a zip archive. Nothing is written to disk. A fault throws InputError.
class ZipArchive {
 public:
  static bool is_one(const InputFile& file);

  /// Both must outlive the archive.
  ZipArchive(const InputFile& file, UnpackingAllowance& allowance);
  // The library points into the bytes.
  ZipArchive(const ZipArchive&) = delete;
  ZipArchive& operator=(const ZipArchive&) = delete;

  const InputFile& file() const { return *file_; }
  UnpackingAllowance& allowance() const { return *allowance_; }

  /// Sorted, and without the folders.
  std::vector<std::string> names() const;
  bool has(const std::string& name) const;
  void stream(const std::string& name, const std::function<void(std::string_view)>& take) const;
  std::string read(const std::string& name) const;

 private:
  std::uint64_t stated_size(const std::string& name) const;
  [[noreturn]] void fail(const std::string& name, std::string_view cause) const;

  const InputFile* file_;
  UnpackingAllowance* allowance_;
  std::string bytes_;
  std::unique_ptr<zip, void (*)(zip*)> zip_;
};

}  // namespace indaba::files
