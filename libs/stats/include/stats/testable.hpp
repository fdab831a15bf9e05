#pragma once

#include <string>
#include <utility>
#include <variant>

namespace indaba::stats {

struct NotTestable {
  std::string reason;  ///< In plain words, to follow "not testable: ".
};

/// A statistic, or the reason that the data cannot give one. Reading the side that is not there throws.
template <class Value>
class Testable {
 public:
  Testable() : Testable(NotTestable{"it was not computed"}) {}
  Testable(Value value) : state_(std::move(value)) {}
  Testable(NotTestable why) : state_(std::move(why)) {}

  explicit operator bool() const { return std::holds_alternative<Value>(state_); }
  const Value& operator*() const { return std::get<Value>(state_); }
  const Value* operator->() const { return &**this; }
  const std::string& reason() const { return std::get<NotTestable>(state_).reason; }

 private:
  std::variant<NotTestable, Value> state_;
};

}  // namespace indaba::stats
