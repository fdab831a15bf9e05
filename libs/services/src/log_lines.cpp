#include "services/log_lines.hpp"

#include <unistd.h>

#include <array>
#include <cmath>

#include <fmt/chrono.h>
#include <nlohmann/json.hpp>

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
  nlohmann::ordered_json line{{"time", fmt::format("{:%FT%T}.{:06}Z", fmt::gmtime(whole_seconds(record.time)),
                                                   record.time.time_since_epoch().count() % 1'000'000)},
                              {"level", name_of(record.level)},
                              {"service", base::printable(record.service)},
                              {"sequence", record.sequence},
                              {"event", base::printable(record.event)},
                              {"message", base::printable(record.message)}};
  for (const auto& [name, value] : record.fields) {
    const auto* text = std::get_if<std::string>(&value);
    line.emplace(base::printable(name), text != nullptr ? nlohmann::ordered_json(base::printable(*text))
                                                        : json_number(std::get<double>(value)));
  }
  return line.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace);
}

nlohmann::ordered_json json_number(double number) {
  constexpr double kLargestExact = 9e15;
  if (std::abs(number) < kLargestExact && number == std::trunc(number))
    return static_cast<std::int64_t>(number);
  return number;
}

}  // namespace indaba::services
