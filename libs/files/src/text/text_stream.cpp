#include "text/text_stream.hpp"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <stdexcept>
#include <utility>

#include <fmt/core.h>

#include "text/other_formats.hpp"

namespace indaba::files {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kSniffedBytes = 1024;

struct Signature {
  std::string_view magic;
  const char* name;
};

constexpr auto kWideMarks = std::to_array<Signature>({{"\xff\xfe\0\0"sv, "UTF-32LE"},
                                                      {"\0\0\xfe\xff"sv, "UTF-32BE"},
                                                      {"\xff\xfe", "UTF-16LE"},
                                                      {"\xfe\xff", "UTF-16BE"}});

struct OtherFormat {
  std::string_view magic;
  std::string_view cause;
};

constexpr std::string_view kIsWebPage = "is a web page; save it as CSV";
constexpr auto kOtherFormats = std::to_array<OtherFormat>({
    {"PK\x03\x04", "is a workbook or a zip archive within gzip; unpack it"},
    {"\xd0\xcf\x11\xe0", kIsOtherWorkbook},
    {"PAR1\x15", kIsParquet},
    {"SQLite format", "is an SQLite database; save it as CSV"},
    {"%PDF-", "is a PDF; save it as CSV"},
    {"<?xml", "is XML; save it as CSV"},
    {"<!DOCTYPE", kIsWebPage},
    {"<!doctype", kIsWebPage},
    {"<html", kIsWebPage},
    {"{", kIsJson},
    {"[{", kIsJson},
    {"[[", kIsJson},
    {"[\n", kIsJson},
    {"[\r", kIsJson},
});

/// Without a mark, UTF-16 shows in the zero that goes with each Latin letter.
const char* unmarked_wide_encoding(std::string_view start) {
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == 0 ? 1 : 0;
  if (zeros[0] == 0 && zeros[1] * 3 > start.size()) return "UTF-16LE";
  if (zeros[1] == 0 && zeros[0] * 3 > start.size()) return "UTF-16BE";
  return nullptr;
}

void refuse_other_formats(const InputFile& file, std::string_view start) {
  for (const auto& format : kOtherFormats) {
    if (start.starts_with(format.magic)) file.fail(format.cause);
  }
  const auto is_control = [](unsigned char byte) { return byte < '\t' || (byte > '\r' && byte < ' '); };
  const std::size_t controls = std::ranges::count_if(start, is_control);
  if (controls > 2 && controls * 20 > start.size()) file.fail("is a binary file; save it as CSV");
}

}  // namespace

TextStream::TextStream(const InputFile& file, Hashing hashing)
    : file_(&file), bytes_(file, hashing), converter_(nullptr, &iconv_close) {
  bytes_.append_to(pending_);
  recognise_encoding();
}

void TextStream::recognise_encoding() {
  const auto start = std::string_view{pending_}.substr(0, kSniffedBytes);
  const auto mark =
      std::ranges::find_if(kWideMarks, [&](const auto& m) { return start.starts_with(m.magic); });
  const char* encoding = mark != kWideMarks.end() ? mark->name : unmarked_wide_encoding(start);
  if (encoding == nullptr) {
    refuse_other_formats(*file_, start);
    if (start.starts_with("\xef\xbb\xbf")) pending_.erase(0, 3);
    return;
  }
  if (mark != kWideMarks.end()) pending_.erase(0, mark->magic.size());
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw std::runtime_error(fmt::format("this system cannot convert from {}", encoding));
  }
  converter_.reset(converter);
}

bool TextStream::append_to(std::string& out) {
  const std::size_t start = out.size();
  if (converter_) {
    const bool more = bytes_.append_to(pending_);
    if (pending_.empty()) return false;
    convert_into(out);
    if (!more && !pending_.empty()) file_->fail("the text is cut short in the middle of a character");
  } else if (!pending_.empty()) {
    out += std::exchange(pending_, {});
  } else if (!bytes_.append_to(out)) {
    return false;
  }
  unify_line_ends(out, start);
  return true;
}

void TextStream::convert_into(std::string& out) {
  const std::size_t start = out.size();
  std::size_t unread = pending_.size();
  std::size_t room = 2 * unread;
  out.resize(start + room);
  char* from = pending_.data();
  char* to = out.data() + start;
  const bool stopped = iconv(converter_.get(), &from, &unread, &to, &room) == static_cast<std::size_t>(-1);
  // EINVAL is a character that the next chunk completes.
  if (stopped && errno != EINVAL) file_->fail("is not valid UTF-16 or UTF-32; save it as UTF-8");
  out.resize(out.size() - room);
  pending_.erase(0, pending_.size() - unread);
}

void TextStream::unify_line_ends(std::string& text, std::size_t start) {
  if (!after_carriage_return_ && text.find('\r', start) == std::string::npos) return;
  std::size_t kept = start;
  for (const char letter : std::string_view{text}.substr(start)) {
    if (letter != '\n' || !after_carriage_return_) text[kept++] = letter == '\r' ? '\n' : letter;
    after_carriage_return_ = letter == '\r';
  }
  text.resize(kept);
}

}  // namespace indaba::files
