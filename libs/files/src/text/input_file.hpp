#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace indaba::files {

/// A file that can be read more than once. It holds no descriptor between reads, so a folder of thousands
/// can be merged; a pipe is copied into memory.
class InputFile {
 public:
  /// Where in a workbook a sheet is.
  struct Tab {
    std::filesystem::path book;
    std::string name;
    bool is_read_with_others = false;
    bool has_siblings = false;  ///< Whether or not they are read.
  };

  explicit InputFile(std::filesystem::path path);
  /// Bytes in memory, which messages call `name`. A workbook's sheet is separated by tabs.
  InputFile(std::filesystem::path name, std::string bytes, std::optional<Tab> tab = {});
  /// The same, of bytes that are not copied.
  static InputFile sharing(std::filesystem::path name, std::shared_ptr<const std::string> bytes);

  const std::filesystem::path& path() const { return path_; }
  const std::string& name() const { return path_.native(); }
  std::uint64_t size_bytes() const { return size_bytes_; }
  bool is_in_memory() const { return held_ != nullptr; }
  const std::optional<Tab>& tab() const { return tab_; }
  bool is_one_of_several_sheets() const { return tab_ && tab_->is_read_with_others; }

  /// Fills `into`, or as much of it as lies within the size that the file first had. Returns the count.
  std::size_t read_at(std::uint64_t offset, std::span<char> into) const;

  /// Both throw InputError, with the place in front of the cause.
  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail(std::uint64_t line, std::string_view cause) const;

 private:
  std::filesystem::path path_;
  std::uint64_t size_bytes_ = 0;
  std::shared_ptr<const std::string> held_;
  std::optional<Tab> tab_;
};

}  // namespace indaba::files
