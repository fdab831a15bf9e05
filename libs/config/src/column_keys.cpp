#include "column_keys.hpp"

#include <algorithm>
#include <array>
#include <ranges>

#include <fmt/format.h>

#include "base/error.hpp"

namespace indaba::config {
namespace {

constexpr auto kMeanings =
    std::to_array<std::string_view>({"date", "time", "symbol", "open", "high", "low", "close", "volume",
                                     "adjusted_close", "split", "dividend", "ignore"});

void add_column(std::vector<GivenColumn>& columns, GivenColumn given) {
  if (given.meaning.empty() || (!given.is_stock() && std::ranges::count(kMeanings, given.meaning) == 0)) {
    throw InputError(
        fmt::format("cannot give a column as \"{}\"; it takes {}, or a stock's symbol in capitals",
                    given.meaning, fmt::join(kMeanings, ", ")));
  }
  if (given.name.empty()) throw InputError(fmt::format("names no column for {}", given.meaning));
  const bool repeats =
      given.meaning != "ignore" && std::ranges::count(columns, given.meaning, &GivenColumn::meaning) > 0;
  if (repeats) throw InputError(fmt::format("gives {} twice", given.meaning));
  if (std::ranges::count(columns, given.name, &GivenColumn::name) > 0)
    throw InputError(fmt::format("names the column \"{}\" twice", given.name));
  columns.push_back(std::move(given));
}

std::string without_spaces_around(std::string text) {
  text.erase(text.find_last_not_of(' ') + 1);
  return text.erase(0, text.find_first_not_of(' '));
}

/// Unlike other lists, these may repeat `ignore`.
std::vector<std::string> entries_of(const Value& value) {
  if (const auto* list = std::get_if<std::vector<std::string>>(&value)) return *list;
  const auto* joined = std::get_if<std::string>(&value);
  if (joined == nullptr) return Schema::as_texts(value);
  std::string_view text = *joined;
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  std::vector<std::string> entries;
  for (const auto entry : std::views::split(text, ',')) entries.emplace_back(entry.begin(), entry.end());
  return entries;
}

}  // namespace

void add_columns_key(Schema& schema, std::vector<GivenColumn>& columns) {
  schema.add(
      "data.columns",
      [&columns] {
        std::vector<std::string> entries;
        entries.reserve(columns.size());
        for (const auto& [meaning, name] : columns) entries.push_back(fmt::format("{}={}", meaning, name));
        return entries;
      },
      [&columns](const Value& value) {
        columns.clear();
        for (const auto& entry : entries_of(value)) {
          const std::size_t equals = entry.find('=');
          add_column(columns,
                     {without_spaces_around(entry.substr(0, equals)),
                      equals == std::string::npos ? std::to_string(columns.size() + 1)
                                                  : without_spaces_around(entry.substr(equals + 1))});
        }
      });
}

void set_column_key(std::vector<GivenColumn>& columns, const std::string& meaning, const Value& value) {
  std::erase_if(columns, [&meaning](const GivenColumn& given) { return given.meaning == meaning; });
  if (const auto* number = std::get_if<std::int64_t>(&value)) {
    add_column(columns, {meaning, std::to_string(*number)});
  } else if (meaning == "ignore") {
    for (const auto& name : Schema::as_texts(value)) add_column(columns, {meaning, name});
  } else {
    add_column(columns, {meaning, Schema::as_text(value)});
  }
}

}  // namespace indaba::config
