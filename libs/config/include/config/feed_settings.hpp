#pragma once

#include <string>

namespace indaba::config {

enum class FeedKind { file, push, yahoo, eodhd, alpaca };

/// The `feed` table.
struct FeedSettings {
  FeedKind kind = FeedKind::file;
  double speed = 0;  ///< For `file`: a multiple of real time, or 0 for no waiting.
  std::string url;
};

}  // namespace indaba::config
