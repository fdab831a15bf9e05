#pragma once

#include <nlohmann/json.hpp>

#include "support/process.hpp"

namespace indaba::test {

/// One tab of headless Chromium, driven through the DevTools protocol over pipes. Faults throw.
class Browser {
 public:
  static bool is_installed();

  Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  /// Returns once the page has loaded.
  void open(const std::filesystem::path& page);
  nlohmann::json evaluate(const std::string& script);
  nlohmann::json call(const std::string& method, const nlohmann::json& parameters = nlohmann::json::object());

  /// The address of everything that was asked for, the page included.
  std::vector<std::string> requests;
  /// Console messages, exceptions and dialogues.
  std::vector<std::string> complaints;

 private:
  nlohmann::json receive();

  TempDir folder_;
  int to_browser_;
  int from_browser_;
  Process process_;
  std::string unread_;
  std::string session_;
  int last_id_ = 0;
};

}  // namespace indaba::test
