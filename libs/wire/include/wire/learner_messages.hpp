#pragma once

// The messages of proto/indaba/v1/learner.proto as plain values. `decode` returns false for bytes that are
// not a sound message of that type.

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "config/service_settings.hpp"
#include "model/step.hpp"

namespace indaba::wire {

inline constexpr std::string_view kControlsTopic = "controls/";
inline constexpr std::string_view kLogTopic = "log/";

struct Controls {
  std::string journal_id;
  std::uint64_t sequence = 0;
  std::uint64_t event_sequence = 0;
  model::StepKind step = model::StepKind::bar;
  market::Timestamp decided_on;
  market::Timestamp applies_from;
  std::chrono::seconds utc_offset{};
  bool catching_up = false;
  bool halted = false;
  std::vector<std::string> symbols;
  std::vector<double> intraday;  ///< Encoding adds the sum of the two.
  std::vector<double> daily;
  std::vector<double> targets;  ///< Empty in one that version 0.1 stored.
  std::string account_state;
  std::uint32_t revision = 0;

  bool operator==(const Controls&) const = default;
};

struct LogField {
  std::string name;
  std::variant<std::string, double> value;
};

struct LogRecord {
  using Time = std::chrono::sys_time<std::chrono::microseconds>;

  std::string service;
  Time started;
  std::uint64_t sequence = 0;
  Time time;
  config::LogLevel level = config::LogLevel::info;
  std::string event;
  std::string message;
  std::vector<LogField> fields;
};

struct Holding {
  std::string symbol;
  double intraday_weight = 0;
  double daily_weight = 0;
  std::int64_t shares = 0;
  double price = 0;
  double target = 0;
  bool member = true;
  bool stuck = false;
};

struct Status {
  std::string service;
  std::string state;
  std::vector<std::string> problems;
  std::string journal_id;
  std::uint64_t stored_sequence = 0;
  std::uint64_t latest_sequence = 0;
  std::string last_step;
  std::string account_state;
  std::vector<Holding> holdings;
  std::map<std::string, double> figures;
  std::map<std::string, double> counters;
  std::vector<std::string> notices;
  std::vector<std::string> explanation;
  std::string price_unit;

  std::uint64_t lag() const { return latest_sequence - std::min(stored_sequence, latest_sequence); }
};

enum class AdminCommand {
  status = 1,
  controls,
  logs,
  halt,
  halt_and_flatten,
  resume,
  transfer,
  check_change,
  change
};

struct AdminRequest {
  AdminRequest(AdminCommand which = AdminCommand::status) : command(which) {}

  AdminCommand command;
  double amount = 0;
  std::string id;
  std::string configuration;
  std::vector<std::string> stream_differences;
};

struct AdminReply {
  Status status;
  std::optional<Controls> controls;
  std::vector<LogRecord> logs;
  std::vector<std::string> differences;
  std::string refusal;
};

std::string encode(const Controls& controls);
std::string encode(const LogRecord& record);
std::string encode(const AdminRequest& request);
std::string encode(const AdminReply& reply);

[[nodiscard]] bool decode(std::string_view bytes, Controls& controls);
[[nodiscard]] bool decode(std::string_view bytes, LogRecord& record);
[[nodiscard]] bool decode(std::string_view bytes, AdminRequest& request);
[[nodiscard]] bool decode(std::string_view bytes, AdminReply& reply);

}  // namespace indaba::wire
