#include "cli/program.hpp"

#include <algorithm>
#include <csignal>

#include <fmt/format.h>
#include <CLI/CLI.hpp>

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/termination.hpp"
#include "config/version.hpp"

namespace indaba::cli {
namespace {

constexpr int kFailed = 1;
constexpr int kBadInput = 2;

std::string examples_text(const std::vector<std::string>& lines) {
  return fmt::format("Examples:\n  {}", fmt::join(lines, "\n  "));
}

template <class Value>
CLI::Option* add_with_default(CLI::App& app, const std::string& name, Value& value, const std::string& help) {
  auto* option = app.add_option(name, value, help);
  return value == Value{} ? option : option->capture_default_str();
}

/// Also takes `help COMMAND`, and suggests a command for a word that is none.
void parse(CLI::App& app, std::vector<std::string> words) {
  if (!words.empty() && words.front() == "help") {
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  std::vector<std::string> commands;
  for (const CLI::App* command : app.get_subcommands({})) commands.push_back(command->get_name());
  if (!words.empty() && !words.front().starts_with('-') && std::ranges::count(commands, words.front()) == 0) {
    throw InputError(fmt::format("there is no command {}; the nearest is {} (see --help)", words.front(),
                                 base::nearest(words.front(), commands)));
  }
  std::ranges::reverse(words);  // As CLI11 takes them.
  app.parse(words);
}

}  // namespace

Command::Command(CLI::App* app) : app_(app) {
  app_->add_option("--set", config_.overrides, "Set a configuration key; may be repeated")
      ->type_name("TABLE.KEY=VALUE")
      ->allow_extra_args(false)
      ->group("Configuration");
}

Command& Command::option(const std::string& name, std::string& value, const std::string& help) {
  latest_ = add_with_default(*app_, name, value, help);
  return *this;
}

Command& Command::option(const std::string& name, std::filesystem::path& value, const std::string& help) {
  const auto assign = [&value](const std::string& text) { value = text; };
  latest_ = app_->add_option_function<std::string>(name, assign, help)->type_name("PATH");
  return *this;
}

Command& Command::option(const std::string& name, std::vector<std::string>& repeated,
                         const std::string& help) {
  latest_ = app_->add_option(name, repeated, help)->allow_extra_args(!name.starts_with('-'));
  return *this;
}

Command& Command::option(const std::string& name, int& value, const std::string& help) {
  latest_ = add_with_default(*app_, name, value, help);
  return *this;
}

Command& Command::option(const std::string& name, double& value, const std::string& help) {
  latest_ = add_with_default(*app_, name, value, help);
  return *this;
}

Command& Command::flag(const std::string& name, bool& value, const std::string& help) {
  latest_ = app_->add_flag(name, value, help);
  return *this;
}

Command& Command::required() {
  latest_->required();
  return *this;
}

Command& Command::within(double least, double most) {
  latest_->check([least, most](const std::string& text) {
    const double value = std::strtod(text.c_str(), nullptr);
    return value >= least && value <= most ? ""
                                           : fmt::format("must be from {} to {}, not {}", least, most, text);
  });
  return *this;
}

Command& Command::with_config() {
  option("--config", config_.file, "The TOML configuration; every key has a default");
  latest_->group("Configuration");
  return *this;
}

Command& Command::examples(const std::vector<std::string>& lines) {
  app_->footer(examples_text(lines));
  return *this;
}

void Command::does(std::function<int(const ConfigSource&)> action) { action_ = std::move(action); }

Program::Program(const std::string& name, const std::string& summary,
                 const std::vector<std::string>& examples)
    : app_(std::make_unique<CLI::App>(summary, name)) {
  app_->set_version_flag("--version", fmt::format("{} {}", name, config::version()));
  app_->footer(examples_text(examples));
  app_->require_subcommand(0, 1);
}

Program::~Program() = default;

Command& Program::command(const std::string& name, const std::string& summary) {
  return *commands_.emplace_back(new Command(app_->add_subcommand(name, summary)));
}

int Program::run(int argc, char** argv) {
  const auto complain = [this](const std::string& message, int status) {
    fmt::print(stderr, "{}: {}\n", app_->get_name(), base::printable_error(message));
    return status;
  };
  // A limit on file size must show as an error, as a full disk does.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  try {
    end_on_termination(app_->get_name());
    parse(*app_, {argv + 1, argv + argc});
    for (const auto& command : commands_) {
      if (!command->app_->parsed()) continue;
      // A mistyped key is an error even where the command has no use for it.
      if (!command->config_.overrides.empty()) command->config_.load();
      const int status = command->action_(command->config_);
      if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
        return complain("cannot write to stdout", kFailed);
      return status;
    }
    fmt::print(stderr, "{}", app_->help());
    return kBadInput;
  } catch (const CLI::Success& help_or_version) {
    return app_->exit(help_or_version);
  } catch (const CLI::ParseError& error) {
    return complain(fmt::format("{} (see --help)", error.what()), kBadInput);
  } catch (const InputError& error) {
    return complain(error.what(), kBadInput);
  } catch (const std::bad_alloc&) {
    return complain(
        "out of memory; allow it more, or use less data, fewer stocks or experts, or fewer --jobs", kFailed);
  } catch (const std::exception& error) {
    return complain(error.what(), kFailed);
  }
}

}  // namespace indaba::cli
