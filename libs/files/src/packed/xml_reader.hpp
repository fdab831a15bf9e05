#pragma once

#include <string>
#include <string_view>

#include "packed/zip_archive.hpp"

namespace indaba::files {

/// An element's attributes, by their names without any prefix.
class XmlAttributes {
 public:
  explicit XmlAttributes(const char** names_and_values) : names_and_values_(names_and_values) {}

  /// Empty if there is none.
  std::string_view operator[](std::string_view name) const;

 private:
  const char** names_and_values_;
};

/// Hears a document as it is read. Elements are named without any prefix.
class XmlListener {
 public:
  virtual ~XmlListener() = default;

  virtual void open(std::string_view element, XmlAttributes attributes) = 0;
  virtual void close(std::string_view /*element*/) {}
  /// An element's text may come in several pieces.
  virtual void text(std::string_view /*piece*/) {}
};

/// Streams a file of the archive, so that memory does not grow with it.
void read_xml(const ZipArchive& archive, const std::string& name, XmlListener& listener);

}  // namespace indaba::files
