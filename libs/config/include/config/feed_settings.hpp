#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "market/time.hpp"

namespace indaba::config {

enum class FeedKind { file, push, yahoo, eodhd, alpaca };

/// The `feed` table. What is empty takes a default that depends on the kind.
struct FeedSettings {
  FeedKind kind = FeedKind::file;
  double speed = 0;                       ///< For `file`: a multiple of real time, or 0 for no waiting.
  std::optional<market::Date> live_from;  ///< For `file`: earlier days are a warm-up.
  std::string url;
  std::string history_url;  ///< For `alpaca`, whose `url` is the stream's.

  std::vector<std::string> symbols;
  std::string suffix;    ///< The vendor's mark of the exchange, as `.JO`.
  bool intraday = true;  ///< Otherwise official closes alone.
  std::optional<int> history_days;
  double price_scale = 1;

  std::optional<int> delay_minutes;
  std::optional<int> grace_seconds;
  std::optional<int> close_deadline_minutes;
  std::optional<int> silence_minutes;

  std::optional<int> requests_per_minute;
  int timeout_seconds = 30;
  std::string user_agent;
  std::filesystem::path ca_file;
  std::filesystem::path key_file;
  std::filesystem::path secret_file;

  /// Where a simulated clock starts and stops, for trying a feed against a local server.
  std::optional<market::Timestamp> rehearse_from;
  std::optional<market::Timestamp> rehearse_until;
};

}  // namespace indaba::config
