#pragma once

#include <memory>
#include <string>

#include "text/input_file.hpp"

struct evp_md_ctx_st;
struct z_stream_s;

namespace indaba::files {

enum class Hashing : bool { off, on };

/// A file's bytes from its start, unpacked if it is gzip. The file must outlive the stream.
class ByteStream {
 public:
  ByteStream(const InputFile& file, Hashing hashing);

  /// Appends the next few bytes, or returns false at the end.
  bool append_to(std::string& out);

  /// Of the file as stored.
  std::uint64_t bytes_read() const { return offset_; }
  /// Of the file as stored. Empty until the end is reached, and without hashing.
  const std::string& sha256() const { return sha256_; }

 private:
  bool append_stored(std::string& out);
  bool append_inflated(std::string& out);
  void finish_hash();

  const InputFile* file_;
  std::uint64_t offset_ = 0;
  std::unique_ptr<evp_md_ctx_st, void (*)(evp_md_ctx_st*)> digest_;
  std::string sha256_;

  std::unique_ptr<z_stream_s, void (*)(z_stream_s*)> gzip_;
  std::string packed_;
  std::size_t packed_used_ = 0;
  bool within_member_ = false;
};

}  // namespace indaba::files
