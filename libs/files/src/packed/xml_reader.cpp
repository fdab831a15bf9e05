#include "packed/xml_reader.hpp"

#include <exception>

#include <expat.h>
#include <fmt/core.h>

#include "text/cell.hpp"

namespace indaba::files {
namespace {

/// Workbooks nest about ten deep.
constexpr int kMaxDepth = 100;

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

class Reading {
 public:
  Reading(const InputFile& file, const std::string& name, XmlListener& listener)
      : file_(&file),
        name_(&name),
        listener_(&listener),
        parser_(XML_ParserCreate(nullptr), &XML_ParserFree) {
    if (!parser_) throw std::bad_alloc();
    XML_SetUserData(parser_.get(), this);
    XML_SetElementHandler(parser_.get(), &on_open, &on_close);
    XML_SetCharacterDataHandler(parser_.get(), &on_text);
    XML_SetStartDoctypeDeclHandler(parser_.get(), &on_doctype);
  }
  // The parser points here.
  Reading(const Reading&) = delete;
  Reading& operator=(const Reading&) = delete;

  void feed(std::string_view bytes, bool is_last) {
    const auto status =
        XML_Parse(parser_.get(), bytes.data(), static_cast<int>(bytes.size()), is_last ? 1 : 0);
    if (failure_) std::rethrow_exception(failure_);
    if (status != XML_STATUS_OK) fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
  }

 private:
  /// An exception must not pass through the parser, which is C.
  template <class Work>
  static void guarded(void* reading, Work work) {
    Reading& self = *static_cast<Reading*>(reading);
    try {
      if (!self.failure_) work(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_.get(), XML_FALSE);
    }
  }

  static void on_open(void* reading, const char* element, const char** attributes) {
    guarded(reading, [&](Reading& self) {
      if (++self.depth_ > kMaxDepth) self.fail("its elements are nested too deeply");
      self.listener_->open(without_prefix(element), XmlAttributes{attributes});
    });
  }

  static void on_close(void* reading, const char* element) {
    guarded(reading, [&](Reading& self) {
      --self.depth_;
      self.listener_->close(without_prefix(element));
    });
  }

  static void on_text(void* reading, const char* text, int size) {
    guarded(reading, [&](Reading& self) { self.listener_->text({text, static_cast<std::size_t>(size)}); });
  }

  /// Entities could make the text any size.
  static void on_doctype(void* reading, const char* /*name*/, const char* /*system*/, const char* /*id*/,
                         int /*has_subset*/) {
    guarded(reading, [](Reading& self) { self.fail("it has a DOCTYPE, which no workbook has"); });
  }

  [[noreturn]] void fail(std::string_view cause) const {
    file_->fail(fmt::format("the workbook is damaged in {}: {}", shown(*name_), cause));
  }

  const InputFile* file_;
  const std::string* name_;
  XmlListener* listener_;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_;
  int depth_ = 0;
  std::exception_ptr failure_;
};

}  // namespace

std::string_view XmlAttributes::operator[](std::string_view name) const {
  for (const char** pair = names_and_values_; *pair != nullptr; pair += 2) {
    if (without_prefix(pair[0]) == name) return pair[1];
  }
  return {};
}

void read_xml(const ZipArchive& archive, const std::string& name, XmlListener& listener) {
  Reading reading(archive.file(), name, listener);
  archive.stream(name, [&reading](std::string_view bytes) { reading.feed(bytes, false); });
  reading.feed({}, true);
}

}  // namespace indaba::files
