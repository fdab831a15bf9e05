#include "packed/workbook.hpp"

#include <charconv>
#include <map>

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

/// Writes one sheet's cells as text.
class Cells final : public ValueListener {
 public:
  Cells(const ZipArchive& archive, const Book& book, const Styles& styles, const SharedTexts& texts,
        Worksheet& sheet)
      : archive_(&archive), book_(&book), styles_(&styles), texts_(&texts), sheet_(&sheet) {}

  void open(std::string_view element, XmlAttributes attributes) override {
    ValueListener::open(element, attributes);
    if (element == "row") start_row(attributes["r"]);
    if (element == "c") start_cell(attributes);
    if (element == "f") is_formula_ = true;
  }

  void close(std::string_view element) override {
    ValueListener::close(element);
    if (element == "c") write_cell(shown_value());
    if (element == "row") end_row();
  }

 private:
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

  void write_cell(std::string value) {
    if (value.empty()) return;
    std::ranges::replace_if(value, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
    if (columns_written_ == 0) write(std::string(row_ - rows_written_ - 1, '\n'));
    pad_to(column_);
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
    write("\n");
    rows_written_ = row_;
    columns_written_ = 0;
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
  }
  return std::move(book.sheets);
}

}  // namespace indaba::files
