#include "text/byte_stream.hpp"

#include <array>
#include <stdexcept>

#include <fmt/format.h>
#include <openssl/evp.h>
#include <zlib.h>

namespace indaba::files {
namespace {

constexpr std::size_t kChunkBytes = std::size_t{64} << 10;
constexpr int kGzipWindowBits = MAX_WBITS + 16;

void end_inflating(z_stream* stream) {
  inflateEnd(stream);
  delete stream;
}

}  // namespace

ByteStream::ByteStream(const InputFile& file, Hashing hashing)
    : file_(&file), digest_(nullptr, &EVP_MD_CTX_free), gzip_(nullptr, &end_inflating) {
  if (hashing == Hashing::on) {
    digest_.reset(EVP_MD_CTX_new());
    if (!digest_ || EVP_DigestInit_ex(digest_.get(), EVP_sha256(), nullptr) != 1) {
      throw std::runtime_error("OpenSSL offers no SHA-256");
    }
  }
  std::array<char, 2> magic{};
  file.read_at(0, magic);
  if (magic == std::array{'\x1f', '\x8b'}) {
    gzip_.reset(new z_stream{});
    if (inflateInit2(gzip_.get(), kGzipWindowBits) != Z_OK) throw std::bad_alloc();
  }
}

bool ByteStream::append_to(std::string& out) { return gzip_ ? append_inflated(out) : append_stored(out); }

bool ByteStream::append_stored(std::string& out) {
  const std::size_t start = out.size();
  out.resize(start + std::min<std::uint64_t>(kChunkBytes, file_->size_bytes() - offset_));
  const std::size_t count = file_->read_at(offset_, std::span{out}.subspan(start));
  offset_ += count;
  if (digest_) {
    EVP_DigestUpdate(digest_.get(), out.data() + start, count);
    if (offset_ == file_->size_bytes()) finish_hash();
  }
  return count > 0;
}

bool ByteStream::append_inflated(std::string& out) {
  const std::size_t start = out.size();
  out.resize(start + kChunkBytes);
  gzip_->next_out = reinterpret_cast<Bytef*>(out.data() + start);
  gzip_->avail_out = kChunkBytes;
  while (gzip_->avail_out > 0) {
    if (packed_used_ == packed_.size()) {
      packed_.clear();
      packed_used_ = 0;
      if (!append_stored(packed_) && !within_member_) break;
    }
    gzip_->next_in = reinterpret_cast<Bytef*>(packed_.data() + packed_used_);
    gzip_->avail_in = static_cast<uInt>(packed_.size() - packed_used_);
    const int status = inflate(gzip_.get(), Z_NO_FLUSH);
    if (status != Z_OK && status != Z_STREAM_END) file_->fail("the gzip data is damaged or cut short");
    packed_used_ = packed_.size() - gzip_->avail_in;
    within_member_ = status == Z_OK;
    // Joined gzip files are one file.
    if (!within_member_) inflateReset(gzip_.get());
  }
  out.resize(out.size() - gzip_->avail_out);
  return out.size() > start;
}

void ByteStream::finish_hash() {
  std::array<unsigned char, 32> hash{};
  EVP_DigestFinal_ex(digest_.get(), hash.data(), nullptr);
  digest_.reset();
  sha256_ = fmt::format("{:02x}", fmt::join(hash, ""));
}

}  // namespace indaba::files
