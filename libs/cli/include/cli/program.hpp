#pragma once

// What both programs share on the command line. It also keeps CLI11, slow to compile, to one file.

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "config/config.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace indaba::cli {

/// What --config and --set said.
struct ConfigSource {
  std::filesystem::path file;
  std::vector<std::string> overrides;

  config::Config load() const { return config::load(file, overrides); }
};

/// One subcommand. Variables given to it must outlive Program::run.
class Command {
 public:
  /// A name without dashes is positional. A variable's first value, if not empty or 0, is shown as the
  /// default.
  Command& option(const std::string& name, std::string& value, const std::string& help);
  Command& option(const std::string& name, std::filesystem::path& value, const std::string& help);
  Command& option(const std::string& name, std::vector<std::string>& repeated, const std::string& help);
  Command& option(const std::string& name, int& value, const std::string& help);
  Command& option(const std::string& name, double& value, const std::string& help);
  Command& flag(const std::string& name, bool& value, const std::string& help);

  // These two qualify the latest option.
  Command& required();
  Command& within(double least, double most);

  /// Adds --config; every command has --set.
  Command& with_config();
  Command& examples(const std::vector<std::string>& lines);
  /// `action` returns the exit status.
  void does(std::function<int(const ConfigSource&)> action);

 private:
  friend class Program;
  explicit Command(CLI::App* app);

  CLI::App* app_;
  CLI::Option* latest_ = nullptr;
  ConfigSource config_;
  std::function<int(const ConfigSource&)> action_;
};

class Program {
 public:
  Program(const std::string& name, const std::string& summary, const std::vector<std::string>& examples);
  ~Program();

  Command& command(const std::string& name, const std::string& summary);

  /// Runs the chosen command. An exception becomes one line on stderr, and status 2 if it is an InputError
  /// or bad usage, else 1.
  int run(int argc, char** argv);

 private:
  std::unique_ptr<CLI::App> app_;
  std::vector<std::unique_ptr<Command>> commands_;
};

}  // namespace indaba::cli
