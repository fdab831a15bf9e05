#include "packed/workbook.hpp"

#include <array>
#include <charconv>
#include <map>
#include <ranges>

#include <fmt/core.h>

#include "packed/cell_format.hpp"
#include "packed/xml_reader.hpp"
#include "text/cell.hpp"

namespace indaba::files {
namespace {

constexpr const char* kBookPart = "xl/workbook.xml";
constexpr const char* kLinksPart = "xl/_rels/workbook.xml.rels";
// The format's own limits.
constexpr std::size_t kMaxSheetRows = 1'048'576;
constexpr std::size_t kMaxSheetColumns = 16'384;

std::size_t whole_number(std::string_view text, std::size_t otherwise = 0) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

/// The list of sheets.
struct Book final : XmlListener {
  void open(std::string_view element, XmlAttributes attributes) override {
    if (element == "workbookPr")
      from_1904 |= attributes["date1904"] == "1" || attributes["date1904"] == "true";
    if (element != "sheet" || sheets.size() > kMaxFilesInFolder) return;
    const std::string_view state = attributes["state"];
    sheets.push_back({std::string{attributes["name"]}, !state.empty() && state != "visible"});
    link_ids.emplace_back(attributes["id"]);
  }

  std::vector<Worksheet> sheets;
  std::vector<std::string> link_ids;
  bool from_1904 = false;
};

/// Where in the archive the other parts are.
struct Links final : XmlListener {
  void open(std::string_view element, XmlAttributes attributes) override {
    if (element != "Relationship") return;
    const std::string_view target = attributes["Target"];
    const std::string_view type = attributes["Type"];
    const auto part = target.starts_with('/') ? std::string{target.substr(1)} : fmt::format("xl/{}", target);
    if (type.ends_with("/worksheet")) sheets[std::string{attributes["Id"]}] = part;
    if (type.ends_with("/styles")) styles = part;
    if (type.ends_with("/sharedStrings")) shared_texts = part;
  }

  std::map<std::string, std::string> sheets;
  std::string styles;
  std::string shared_texts;
};

class Styles final : public XmlListener {
 public:
  void open(std::string_view element, XmlAttributes attributes) override {
    const auto id = static_cast<int>(whole_number(attributes["numFmtId"]));
    if (element == "numFmt") own_formats_.try_emplace(id, format_of_code(attributes["formatCode"]));
    if (element == "cellXfs") within_cell_styles_ = true;
    if (element != "xf" || !within_cell_styles_) return;
    const auto own = own_formats_.find(id);
    formats_.push_back(own == own_formats_.end() ? built_in_format(id) : own->second);
  }
  void close(std::string_view element) override { within_cell_styles_ &= element != "cellXfs"; }

  CellFormat format(std::size_t style) const {
    return style < formats_.size() ? formats_[style] : CellFormat::number;
  }

 private:
  std::map<int, CellFormat> own_formats_;
  std::vector<CellFormat> formats_;
  bool within_cell_styles_ = false;
};

/// Gathers what is written in `v` and `t`, but for the guides to pronunciation in Japanese text.
class ValueListener : public XmlListener {
 public:
  void open(std::string_view element, XmlAttributes /*attributes*/) override {
    within_guide_ |= element == "rPh";
    within_value_ = !within_guide_ && (element == "v" || element == "t");
  }
  void close(std::string_view element) override {
    within_guide_ &= element != "rPh";
    within_value_ = false;
  }
  void text(std::string_view piece) final {
    if (within_value_) value_ += piece;
  }

 protected:
  std::string take_value() { return std::exchange(value_, {}); }

 private:
  std::string value_;
  bool within_value_ = false;
  bool within_guide_ = false;
};

class SharedTexts final : public ValueListener {
 public:
  void close(std::string_view element) override {
    ValueListener::close(element);
    if (element == "si") starts_.push_back((joined_ += take_value()).size());
  }

  std::size_t size() const { return starts_.size() - 1; }
  std::string at(std::size_t index) const {
    return joined_.substr(starts_[index], starts_[index + 1] - starts_[index]);
  }

 private:
  std::string joined_;
  std::vector<std::size_t> starts_{0};
};

/// The last row of each cell that is merged downwards, by its first row and its column. Only the first two
/// columns count, where pandas merges the repeats of a frame's index.
using MergedDown = std::map<std::pair<std::size_t, std::size_t>, std::size_t>;
constexpr std::size_t kIndexColumns = 2;

/// Writes one sheet's cells as text.
class Cells final : public ValueListener {
 public:
  Cells(const ZipArchive& archive, const Book& book, const Styles& styles, const SharedTexts& texts,
        Worksheet& sheet, MergedDown merged = {})
      : archive_(&archive),
        book_(&book),
        styles_(&styles),
        texts_(&texts),
        sheet_(&sheet),
        merged_(std::move(merged)) {}

  /// A sheet lists these after its cells, so it takes a second reading to fill them in.
  const MergedDown& merged() const { return merged_; }

  void open(std::string_view element, XmlAttributes attributes) override {
    ValueListener::open(element, attributes);
    if (element == "row") start_row(attributes["r"]);
    if (element == "c") start_cell(attributes);
    if (element == "f") is_formula_ = true;
    if (element == "mergeCell") note_merged(attributes["ref"]);
  }

  void close(std::string_view element) override {
    ValueListener::close(element);
    if (element == "c") end_cell(shown_value());
    if (element == "row") end_row();
    if (element == "sheetData") widen_head();
  }

 private:
  struct Repeat {
    std::string value;
    std::size_t last_row = 0;
  };
  struct RowEnd {
    std::size_t place;  // In the text.
    std::size_t columns;
  };
  static constexpr std::size_t kHeadRows = 10;

  void start_row(std::string_view number) {
    const std::size_t row = whole_number(number, row_ + 1);
    if (row <= row_ || row > kMaxSheetRows) fail("a row is out of place");
    row_ = row;
    column_ = columns_written_ = 0;
  }

  void start_cell(XmlAttributes attributes) {
    std::size_t column = 0;
    for (const char letter : attributes["r"].substr(0, 4)) {
      if (is_letter(letter)) column = column * 26 + static_cast<std::size_t>((letter | 0x20) - 'a' + 1);
    }
    if (column == 0) column = column_ + 1;
    if (row_ <= rows_written_ || column <= column_ || column > kMaxSheetColumns)
      fail("a cell is out of place");
    column_ = column;
    type_ = attributes["t"];
    format_ = styles_->format(whole_number(attributes["s"]));
    is_formula_ = false;
  }

  std::string shown_value() {
    std::string value = take_value();
    // A library that writes formulas leaves their values to the next spreadsheet that opens the file.
    if (value.empty()) return is_formula_ && type_ != "str" ? "#FORMULA WITHOUT A SAVED VALUE!" : "";
    if (type_ == "b") return value == "0" ? "FALSE" : "TRUE";
    if (type_.empty() || type_ == "n") return cell_text(value, format_, book_->from_1904);
    if (type_ != "s") return value;
    const std::size_t index = whole_number(value, texts_->size());
    if (index >= texts_->size()) fail("a cell's text is missing");
    return texts_->at(index);
  }

  /// As in A2:A5.
  void note_merged(std::string_view range) {
    const std::string_view last = range.substr(range.find(':') + 1);
    if (last.size() < 2 || last.size() == range.size() || last[0] != range[0]) return;
    const auto column = static_cast<std::size_t>(range[0] - 'A') + 1;
    const std::size_t first_row = whole_number(range.substr(1));
    const std::size_t last_row = whole_number(last.substr(1));
    if (column > 0 && column <= kIndexColumns && first_row > 0 && first_row < last_row && last_row <= row_)
      merged_[{first_row, column}] = last_row;
  }

  void end_cell(std::string value) {
    if (value.empty()) return;
    for (std::size_t column = columns_written_ + 1; column < column_ && column <= kIndexColumns; ++column) {
      if (const Repeat& repeat = repeats_[column - 1]; row_ <= repeat.last_row)
        write_cell(column, repeat.value);
    }
    if (const auto range = merged_.find({row_, column_}); range != merged_.end())
      repeats_[column_ - 1] = {value, range->second};
    write_cell(column_, std::move(value));
  }

  void write_cell(std::size_t column, std::string value) {
    std::ranges::replace_if(value, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
    if (columns_written_ == 0) write(std::string(row_ - rows_written_ - 1, '\n'));
    pad_to(column);
    if (value.find('"') == std::string::npos) return write(value);
    std::string quoted = "\"";
    for (const char letter : value) quoted.append(letter == '"' ? 2 : 1, letter);
    write(quoted + '"');
  }

  /// A sheet leaves out the blanks at a row's end, which in a text file would be a fault.
  void end_row() {
    if (columns_written_ == 0) return;
    widest_ = std::max(widest_, columns_written_);
    pad_to(widest_);
    if (head_.size() < kHeadRows) head_.push_back({sheet_->text.size(), widest_});
    write("\n");
    rows_written_ = row_;
    columns_written_ = 0;
  }

  /// A header ends short of the rows below it if its last cell is merged across several columns.
  void widen_head() {
    for (const RowEnd& row : head_ | std::views::reverse) {
      const std::size_t lacking = head_.back().columns - row.columns;
      archive_->allowance().spend(archive_->file(), lacking);
      sheet_->text.insert(row.place, lacking, '\t');
    }
    head_.clear();
  }

  void pad_to(std::size_t column) {
    write(std::string(column - std::max<std::size_t>(columns_written_, 1), '\t'));
    columns_written_ = column;
  }

  void write(std::string_view text) {
    archive_->allowance().spend(archive_->file(), text.size());
    sheet_->text += text;
  }

  [[noreturn]] void fail(std::string_view cause) const {
    archive_->file().fail(
        fmt::format("the workbook is damaged near row {} of {}: {}", row_, shown(sheet_->name), cause));
  }

  const ZipArchive* archive_;
  const Book* book_;
  const Styles* styles_;
  const SharedTexts* texts_;
  Worksheet* sheet_;
  MergedDown merged_;
  std::array<Repeat, kIndexColumns> repeats_;
  std::vector<RowEnd> head_;

  // Rows and columns count from 1.
  std::size_t row_ = 0;
  std::size_t column_ = 0;
  std::size_t rows_written_ = 0;
  std::size_t columns_written_ = 0;
  std::size_t widest_ = 0;

  std::string type_;
  CellFormat format_ = CellFormat::number;
  bool is_formula_ = false;
};

}  // namespace

bool is_workbook(const ZipArchive& archive) { return archive.has(kBookPart); }

std::vector<Worksheet> read_workbook(const ZipArchive& archive) {
  Book book;
  Links links;
  Styles styles;
  SharedTexts texts;
  read_xml(archive, kBookPart, book);
  if (book.sheets.size() > kMaxFilesInFolder)
    archive.file().fail(fmt::format("has more sheets than the limit of {}", kMaxFilesInFolder));
  read_xml(archive, kLinksPart, links);
  if (archive.has(links.styles)) read_xml(archive, links.styles, styles);
  if (archive.has(links.shared_texts)) read_xml(archive, links.shared_texts, texts);

  for (std::size_t index = 0; index < book.sheets.size(); ++index) {
    // A chart may have a tab of its own.
    const auto part = links.sheets.find(book.link_ids[index]);
    if (part == links.sheets.end()) continue;
    Cells cells(archive, book, styles, texts, book.sheets[index]);
    read_xml(archive, part->second, cells);
    if (cells.merged().empty()) continue;
    book.sheets[index].text.clear();
    Cells with_repeats(archive, book, styles, texts, book.sheets[index], cells.merged());
    read_xml(archive, part->second, with_repeats);
  }
  return std::move(book.sheets);
}

}  // namespace indaba::files
