#pragma once

#include <vector>

#include "base/archive.hpp"
#include "market/events.hpp"

namespace indaba::engine {

/// Knows which events can come next in a stream, so that no stage need doubt the one it is given.
class StreamOrder {
 public:
  bool accepts(const market::Event& event) const;
  void follow(const market::Event& event);

  void archive(base::Archive& state) { state(expecting_, qualities_); }

 private:
  enum class Expecting : std::uint8_t { start, open_or_end, slice_or_close, nothing };

  Expecting expecting_ = Expecting::start;
  std::vector<market::Quality> qualities_;  // Of each stock's latest bar.
};

}  // namespace indaba::engine
