#include <unistd.h>

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/termination.hpp"
#include "daemon_commands.hpp"
#include "monitor/admin_client.hpp"
#include "monitor/status_text.hpp"
#include "monitor/watcher.hpp"
#include "services/log_lines.hpp"

namespace indaba::daemon {
namespace {

struct OperatorOptions {
  double timeout_seconds = 3;
  bool json = false;
  bool flatten = false;
  std::string level = "debug";
  std::string service;
};

wire::Status ask(const cli::ConfigSource& source, wire::AdminCommand command,
                 const OperatorOptions& options) {
  const auto settings = source.load().bus;
  bus::Context context(settings);
  const std::chrono::milliseconds patience{static_cast<long>(1000 * options.timeout_seconds)};
  if (auto reply = monitor::ask_learner(context, settings, command, patience))
    return std::move(reply->status);
  throw std::runtime_error(fmt::format(
      "no answer from the learner on {} in {} s; is it running{}?{}", settings.admin, options.timeout_seconds,
      settings.secret_key_file.empty() ? "" : ", and does it list this key",
      command == wire::AdminCommand::status ? "" : " It is safe to repeat the command."));
}

int show_status(const cli::ConfigSource& source, const OperatorOptions& options) {
  const auto status = ask(source, wire::AdminCommand::status, options);
  fmt::print("{}", options.json ? monitor::status_json(status) : monitor::status_text(status));
  return status.problems.empty() ? 0 : 1;
}

int command_account(const cli::ConfigSource& source, wire::AdminCommand command,
                    const OperatorOptions& options) {
  const auto status = ask(source, command, options);
  fmt::print("Stored after event {}. The account is {}.\n", status.stored_sequence,
             base::printable(status.account_state));
  return 0;
}

config::LogLevel level_named(const std::string& name) {
  using enum config::LogLevel;
  for (const auto level : {debug, info, warning, error}) {
    if (services::name_of(level) == name) return level;
  }
  throw InputError("--level must be debug, info, warning or error, not " + name);
}

int watch(const cli::ConfigSource& source, const OperatorOptions& options) {
  const auto least = level_named(options.level);
  if (!options.service.empty() && options.service != "ingest" && options.service != "learner") {
    throw InputError("--service must be ingest or learner, not " + options.service);
  }
  const auto settings = source.load().bus;
  const bool colour = services::wants_colour(STDOUT_FILENO);
  bus::Context context(settings);
  bus::Loop loop;
  const cli::GracefulStop stop([&] { loop.stop(); });
  const monitor::Watcher watcher(loop, context, settings, [&](const wire::LogRecord& record) {
    const bool wanted =
        record.level >= least && (options.service.empty() || record.service == options.service);
    if (!wanted && record.service != "watch") return;
    fmt::print("{}\n", options.json ? services::json_line(record) : services::readable_line(record, colour));
    if (std::fflush(stdout) != 0) loop.stop();
  });
  loop.run();
  return 0;
}

}  // namespace

void add_operator_commands(cli::Program& program) {
  static OperatorOptions options;
  const auto asking = [&](const std::string& name, const std::string& summary) -> cli::Command& {
    return program.command(name, summary)
        .option("--timeout", options.timeout_seconds, "Seconds to wait for the learner's answer")
        .within(0.01, 3600)
        .with_config();
  };
  asking("status", "Show state, lag, positions and profit; exit with 1 if unhealthy")
      .flag("--json", options.json, "Print one JSON object")
      .examples({"indabad status --config indaba.toml", "indabad status --json"})
      .does([](const cli::ConfigSource& source) { return show_status(source, options); });
  program.command("watch", "Follow both services' logs until interrupted")
      .option("--level", options.level, "The least level shown: debug, info, warning or error")
      .option("--service", options.service, "Show only ingest or learner")
      .flag("--json", options.json, "Print JSON lines")
      .with_config()
      .examples({"indabad watch --config indaba.toml", "indabad watch --level warning --service ingest"})
      .does([](const cli::ConfigSource& source) { return watch(source, options); });
  asking("halt", "Stop the paper account trading; learning goes on")
      .flag("--flatten", options.flatten, "Close every position too")
      .examples({"indabad halt --config indaba.toml", "indabad halt --flatten"})
      .does([](const cli::ConfigSource& source) {
        return command_account(
            source, options.flatten ? wire::AdminCommand::halt_and_flatten : wire::AdminCommand::halt,
            options);
      });
  asking("resume", "Let the paper account trade again")
      .examples({"indabad resume --config indaba.toml"})
      .does([](const cli::ConfigSource& source) {
        return command_account(source, wire::AdminCommand::resume, options);
      });
}

}  // namespace indaba::daemon
