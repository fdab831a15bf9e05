#pragma once

// Checkpoints for the pure libraries. A class lists its changing state once, for both directions:
//
//   void archive(base::Archive& state) { state(cash_, positions_); }

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

namespace indaba::base {

/// Writes values to bytes, or reads them back. The bytes follow the host's layout, so the store keeps a
/// version and a checksum beside them. Reading past the end throws std::runtime_error.
class Archive {
 public:
  static Archive writing(std::string& bytes) { return {&bytes, {}}; }
  static Archive reading(std::string_view bytes) { return {nullptr, bytes}; }

  bool is_reading() const { return written_ == nullptr; }
  bool exhausted() const { return unread_.empty(); }

  template <class... Values>
  void operator()(Values&... values) {
    (transfer(values), ...);
  }

 private:
  Archive(std::string* written, std::string_view unread) : written_(written), unread_(unread) {}

  template <class Value>
  void transfer(Value& value) {
    if constexpr (requires { value.archive(*this); }) {
      value.archive(*this);
    } else if constexpr (std::is_trivially_copyable_v<Value>) {
      transfer_bytes(&value, sizeof value);
    } else {
      transfer_sequence(value);
    }
  }

  template <class Sequence>
  void transfer_sequence(Sequence& items) {
    std::uint64_t size = items.size();
    transfer(size);
    if (is_reading()) {
      require(size);
      items.resize(size);
    }
    for (auto& item : items) transfer(item);
  }

  void transfer_bytes(void* data, std::size_t size) {
    if (!is_reading()) {
      written_->append(static_cast<const char*>(data), size);
      return;
    }
    require(size);
    std::memcpy(data, unread_.data(), size);
    unread_.remove_prefix(size);
  }

  void require(std::size_t size) const {
    if (size > unread_.size()) throw std::runtime_error("the checkpoint is cut short");
  }

  std::string* written_;
  std::string_view unread_;
};

}  // namespace indaba::base
