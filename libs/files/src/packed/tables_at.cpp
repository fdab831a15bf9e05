#include "packed/tables_at.hpp"

#include <array>
#include <set>

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "packed/workbook.hpp"
#include "text/cell.hpp"
#include "text/other_formats.hpp"

namespace indaba::files {
namespace {

namespace fs = std::filesystem;
using Paths = std::vector<fs::path>;

constexpr auto kTextExtensions =
    std::to_array<std::string_view>({".csv", ".tsv", ".txt", ".mst", ".prn", ".dat", ".asc", ".gz"});
constexpr auto kWorkbookExtensions = std::to_array<std::string_view>({".xlsx", ".xlsm"});
constexpr auto kZipExtensions = std::to_array<std::string_view>({".zip"});
constexpr auto kOtherWorkbookExtensions = std::to_array<std::string_view>({".xls", ".xlsb", ".ods"});

bool has_extension(const fs::path& path, std::span<const std::string_view> extensions) {
  return is_one_of(lower_case(path.extension().native()), extensions);
}

/// Hidden files, Excel's locks and the folder's own description.
bool is_clutter(const fs::path& path) {
  const std::string name = lower_case(path.filename().native());
  return name.starts_with('.') || name.starts_with("~$") || name.starts_with("readme") ||
         name.starts_with("licen") || name.ends_with(".toml");
}

/// The file and the sheet of `book.xlsx#Prices`; or else the path, and no sheet.
std::pair<fs::path, std::string> without_sheet(const fs::path& path) {
  std::error_code ignored;
  const std::size_t mark = path.native().rfind('#');
  const fs::path book = path.native().substr(0, mark);
  if (mark == std::string::npos || !has_extension(book, kWorkbookExtensions) || fs::exists(path, ignored))
    return {path, ""};
  return {book, path.native().substr(mark + 1)};
}

class Gatherer {
 public:
  explicit Gatherer(std::vector<std::string>& warnings) : warnings_(&warnings) {}

  void add_folder(const fs::path& folder, std::span<const fs::path> others) {
    Paths entries;
    Paths subfolders;
    std::error_code error;
    std::error_code ignored;
    for (fs::directory_iterator entry{folder, error}, end; !error && entry != end; entry.increment(error)) {
      if (entries.size() + subfolders.size() == kMaxFilesInFolder) {
        throw InputError(
            fmt::format("{}: holds more files than the limit of {}", folder.native(), kMaxFilesInFolder));
      }
      const auto is_entry = [&](const fs::path& other) { return fs::equivalent(*entry, other, ignored); };
      if (is_clutter(*entry) || std::ranges::any_of(others, is_entry)) continue;
      (entry->is_directory(ignored) ? subfolders : entries).push_back(*entry);
    }
    if (error) throw InputError(fmt::format("{}: cannot be listed: {}", folder.native(), error.message()));
    std::ranges::sort(entries);
    for (const auto& entry : chosen_among(folder, entries, subfolders)) add_file(InputFile{entry});
  }

  /// `sheet` is empty for all of a workbook's.
  void add_file(InputFile file, const std::string& sheet = {}) {
    if (sheet.empty() && !ZipArchive::is_one(file)) return keep(std::move(file));
    UnpackingAllowance allowance;
    const ZipArchive archive(file, allowance);
    if (is_workbook(archive) || !sheet.empty()) return add_workbook(archive, sheet);
    if (archive.has("xl/workbook.bin") || archive.has("META-INF/manifest.xml")) file.fail(kIsOtherWorkbook);
    add_archive(archive);
  }

  std::vector<InputFile> take() { return std::move(tables_); }

 private:
  /// What has been saved as text or unpacked, and lies beside its original, is not read twice.
  Paths chosen_among(const fs::path& folder, const Paths& entries, Paths unread) {
    std::set<fs::path> saved_as_text;
    const auto bare = [](const fs::path& entry) {
      return entry.parent_path() / name_without_extensions(entry);
    };
    for (const auto& entry : entries) {
      if (has_extension(entry, kTextExtensions)) saved_as_text.insert(bare(entry));
    }
    Paths chosen;
    Paths archives;
    for (const auto& entry : entries) {
      const bool has_twin = saved_as_text.contains(entry.parent_path() / entry.stem());
      const auto refuse = [&](std::string_view cause) { InputFile{entry, ""}.fail(cause); };
      if (!has_twin && has_extension(entry, kOtherWorkbookExtensions)) refuse(kIsOtherWorkbook);
      if (!has_twin && lower_case(entry.extension().native()) == ".parquet") refuse(kIsParquet);
      const bool is_table =
          has_extension(entry, kTextExtensions) || (!has_twin && has_extension(entry, kWorkbookExtensions));
      (is_table ? chosen : has_extension(entry, kZipExtensions) ? archives : unread).push_back(entry);
    }
    std::ranges::copy(archives, std::back_inserter(chosen.empty() ? chosen : unread));
    std::ranges::sort(unread);
    const std::string first = unread.empty() ? "" : base::printable(unread.front().filename().native());
    if (chosen.empty()) {
      const bool is_json = !unread.empty() && unread.front().extension() == ".json";
      throw InputError(fmt::format("{}: the folder holds no CSV or text files, and no workbooks{}",
                                   folder.native(), is_json ? fmt::format("; {} {}", first, kIsJson) : ""));
    }
    if (!unread.empty()) {
      warnings_->push_back(
          fmt::format("{}: entries that are not CSV or text files were not read: {} (first {})",
                      folder.native(), unread.size(), first));
    }
    return chosen;
  }

  void add_archive(const ZipArchive& archive) {
    const std::string root = archive.file().name() + '/';
    Paths entries;
    for (const auto& name : archive.names()) {
      if (!is_clutter(name) && !name.starts_with("__MACOSX/")) entries.emplace_back(root + name);
    }
    for (const auto& entry : chosen_among(archive.file().path(), entries, {})) {
      InputFile file(base::printable(entry.native()), archive.read(entry.native().substr(root.size())));
      if (!ZipArchive::is_one(file)) {
        keep(std::move(file));
        continue;
      }
      const ZipArchive inner(file, archive.allowance());
      if (!is_workbook(inner)) file.fail("is a zip archive within another; unpack the outer one");
      add_workbook(inner, {});
    }
  }

  void add_workbook(const ZipArchive& archive, const std::string& wanted) {
    const InputFile& book = archive.file();
    auto sheets = read_workbook(archive);
    std::erase_if(sheets, [](const Worksheet& sheet) { return sheet.text.empty(); });
    if (sheets.empty()) book.fail("has no rows of data");
    std::vector<std::string> names;
    for (const auto& sheet : sheets) {
      names.push_back(shown(sheet.name));
      if (!sheet.is_hidden || !wanted.empty()) continue;
      warnings_->push_back(fmt::format("{}: the hidden sheet {} was not read", book.name(), names.back()));
    }
    std::erase_if(sheets, [&](const Worksheet& sheet) {
      return wanted.empty() ? sheet.is_hidden : lower_case(sheet.name) != lower_case(wanted);
    });
    if (sheets.empty()) {
      book.fail(fmt::format("has no sheet {}; those with cells are {}",
                            wanted.empty() ? "that is not hidden" : shown(wanted), fmt::join(names, ", ")));
    }
    for (auto& sheet : sheets) {
      const std::string name = base::printable(sheet.name);
      keep({fmt::format("{}#{}", book.name(), name), std::move(sheet.text),
            InputFile::Tab{book.path(), name, sheets.size() > 1, names.size() > 1}});
    }
  }

  void keep(InputFile file) {
    if (file.is_in_memory()) bytes_held_ += file.size_bytes();
    if (bytes_held_ > kMaxUnpackedBytes || tables_.size() == kMaxFilesInFolder) {
      file.fail(fmt::format("brings what is unpacked past the limit of {} MiB or {} files; save it as CSV",
                            kMaxUnpackedBytes >> 20, kMaxFilesInFolder));
    }
    tables_.push_back(std::move(file));
  }

  std::vector<std::string>* warnings_;
  std::vector<InputFile> tables_;
  std::uint64_t bytes_held_ = 0;
};

}  // namespace

std::string name_without_extensions(const fs::path& path) {
  fs::path name = path.filename();
  while (has_extension(name, kTextExtensions) || has_extension(name, kWorkbookExtensions)) name = name.stem();
  return name.native();
}

std::vector<InputFile> tables_at(const fs::path& path, const config::DataSettings& settings,
                                 std::span<const fs::path> others, std::vector<std::string>& warnings) {
  if (settings.in_memory.contains(path)) return {InputFile::sharing(path, settings.in_memory.at(path))};
  Gatherer gatherer(warnings);
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) {
    gatherer.add_folder(path, others);
  } else {
    const auto [file, sheet] = without_sheet(path);
    gatherer.add_file(InputFile{file}, sheet);
  }
  return gatherer.take();
}

bool is_stored(const fs::path& path, const config::DataSettings& settings) {
  if (settings.in_memory.contains(path)) return true;
  std::error_code ignored;
  return fs::is_directory(path, ignored) || fs::is_regular_file(without_sheet(path).first, ignored);
}

InputFile only_table_at(const fs::path& path, const config::DataSettings& settings) {
  std::error_code ignored;
  if (fs::is_directory(path, ignored)) InputFile{path, ""}.fail("is a folder, where one file is needed");
  std::vector<std::string> unused;
  auto tables = tables_at(path, settings, {}, unused);
  if (tables.size() == 1) return std::move(tables.front());
  throw InputError(fmt::format("{}: holds {} tables, where one is needed; {}", path.native(), tables.size(),
                               tables.front().tab() ? "name the sheet, as in " + tables.front().name()
                                                    : "unpack it, and name the file"));
}

}  // namespace indaba::files
