#pragma once

// Checkpoints for the pure libraries. A class lists its changing state once, for both directions:
//
//   void archive(base::Archive& state) { state(cash_, positions_); }
//
// A plain struct may be copied whole instead, if it pins its size, so that no field is added unnoticed:
//
//   static constexpr std::size_t kArchivedBytes = 16;

#include <cstdint>
#include <cstring>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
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
  static constexpr bool is_copied_whole() {
    if constexpr (requires { Value::kArchivedBytes; }) {
      static_assert(std::is_trivially_copyable_v<Value> && sizeof(Value) == Value::kArchivedBytes,
                    "the layout of a checkpoint has changed: raise its version, and then kArchivedBytes");
      return true;
    } else {
      // The last are std::chrono's durations and times.
      return std::is_arithmetic_v<Value> || std::is_enum_v<Value> || requires { typename Value::period; };
    }
  }

  template <class Value>
  void transfer(Value& value) {
    if constexpr (requires { value.archive(*this); }) {
      value.archive(*this);
    } else if constexpr (is_copied_whole<Value>()) {
      transfer_bytes(&value, sizeof value);
    } else {
      static_assert(requires { std::size(value); }, "a struct needs an archive function, or kArchivedBytes");
      transfer_sequence(value);
    }
  }

  template <class Value>
  void transfer(std::optional<Value>& value) {
    bool present = value.has_value();
    transfer(present);
    if (is_reading()) value = present ? std::optional{Value{}} : std::nullopt;
    if (present) transfer(*value);
  }

  template <class First, class Second>
  void transfer(std::pair<First, Second>& pair) {
    (*this)(pair.first, pair.second);
  }

  template <class Sequence>
  void transfer_sequence(Sequence& items) {
    if constexpr (requires { items.resize(0); }) {
      std::uint64_t size = items.size();
      transfer(size);
      if (is_reading()) {
        require(size);
        items.resize(size);
      }
    }
    if constexpr (is_copied_whole<std::remove_reference_t<decltype(*std::data(items))>>()) {
      if (std::size(items) > 0) transfer_bytes(std::data(items), std::size(items) * sizeof items[0]);
    } else {
      for (auto& item : items) transfer(item);
    }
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
