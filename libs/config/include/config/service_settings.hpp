#pragma once

#include <filesystem>
#include <string>

namespace indaba::config {

/// The `bus` table: ZeroMQ endpoints, and the keys that guard them.
struct BusSettings {
  std::string market = "tcp://127.0.0.1:5701";
  std::string recovery = "tcp://127.0.0.1:5702";
  std::string controls = "tcp://127.0.0.1:5703";
  std::string admin = "tcp://127.0.0.1:5704";
  std::string logs = "tcp://127.0.0.1:5705";

  bool curve = false;  ///< Also on loopback; other addresses always need it.
  std::filesystem::path secret_key_file;
  std::filesystem::path allowed_keys_file;
  std::string ingest_public_key;  ///< This process's own if empty.
  std::string learner_public_key;
};

enum class LogLevel { debug, info, warning, error };

/// The `monitor` table.
struct MonitorSettings {
  std::string learner_http = "127.0.0.1:5780";  ///< Off if empty.
  std::string ingest_http = "127.0.0.1:5781";
  LogLevel log_level = LogLevel::info;
};

}  // namespace indaba::config
