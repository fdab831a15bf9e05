#include "services/log_lines.hpp"

#include <unistd.h>

#include <array>
#include <cmath>

#include <fmt/chrono.h>

#include "base/text.hpp"

namespace indaba::services {
namespace {

struct LevelStyle {
  std::string_view name;
  std::string_view colour;
};

constexpr std::array<LevelStyle, 4> kLevelStyles{
    {{"debug", "\x1b[2m"}, {"info", "\x1b[32m"}, {"warning", "\x1b[1;33m"}, {"error", "\x1b[1;31m"}}};

std::time_t whole_seconds(wire::LogRecord::Time time) {
  return std::chrono::floor<std::chrono::seconds>(time).time_since_epoch().count();
}

}  // namespace

std::string_view name_of(config::LogLevel level) {
  return kLevelStyles[static_cast<std::size_t>(level)].name;
}

bool wants_colour(int descriptor) { return isatty(descriptor) == 1 && std::getenv("NO_COLOR") == nullptr; }

std::string readable_line(const wire::LogRecord& record, bool colour) {
  const LevelStyle& style = kLevelStyles[static_cast<std::size_t>(record.level)];
  return fmt::format("{:%H:%M:%S} {:<7} {}{:<7}{} {}", fmt::localtime(whole_seconds(record.time)),
                     base::printable(record.service), colour ? style.colour : "", style.name,
                     colour ? "\x1b[0m" : "", base::printable(record.message));
}

std::string json_line(const wire::LogRecord& record) {
  std::string line = fmt::format(
      R"({{"time":"{:%FT%T}.{:06}Z","level":"{}","service":{},"sequence":{},"event":{},"message":{})",
      fmt::gmtime(whole_seconds(record.time)), record.time.time_since_epoch().count() % 1'000'000,
      name_of(record.level), json_text(record.service), record.sequence, json_text(record.event),
      json_text(record.message));
  for (const auto& [name, value] : record.fields) {
    const auto* text = std::get_if<std::string>(&value);
    line += fmt::format(",{}:{}", json_text(name),
                        text != nullptr ? json_text(*text) : json_number(std::get<double>(value)));
  }
  return line + '}';
}

std::string json_text(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : base::printable(text)) {
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += letter;
  }
  return quoted + '"';
}

std::string json_number(double number) { return std::isfinite(number) ? fmt::format("{}", number) : "null"; }

}  // namespace indaba::services
