#include "toml_file.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::config {
namespace {

constexpr std::size_t kMaxTomlBytes = 4 << 20;

template <class Item>
std::vector<Item> items_of(const toml::array& list) {
  std::vector<Item> items;
  for (const auto& item : list) items.push_back(*item.value<Item>());
  return items;
}

}  // namespace

toml::table parse_toml(std::string_view text, const std::string& origin) {
  try {
    return toml::parse(text, std::string_view{origin});
  } catch (const toml::parse_error& error) {
    const bool misencoded = error.description().find("utf-8") != std::string_view::npos;
    throw InputError(fmt::format("{}:{}: {}", origin, error.source().begin.line,
                                 misencoded ? "is not UTF-8; save the file as UTF-8" : error.description()));
  }
}

toml::table read_toml(const std::filesystem::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) throw InputError(fmt::format("{}: {}", file.string(), std::strerror(errno)));
  if (std::filesystem::is_directory(file)) throw InputError(file.string() + ": is a folder, not a TOML file");
  std::string text;
  for (char letter = 0; stream.get(letter);) {
    text += letter;
    if (text.size() > kMaxTomlBytes)
      throw InputError(file.string() + ": is over the limit of 4 MiB for TOML");
  }
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    throw InputError(file.string() + ": is in UTF-16; save it as UTF-8");
  }
  return parse_toml(text, file.string());
}

std::string place_of(const toml::node& node) {
  const auto& source = node.source();
  return fmt::format("{}:{}", source.path ? *source.path : "", source.begin.line);
}

std::vector<std::pair<std::string, const toml::node*>> in_file_order(const toml::table& table) {
  std::vector<std::pair<std::string, const toml::node*>> entries;
  for (const auto& [key, node] : table) entries.emplace_back(key.str(), &node);
  std::ranges::sort(entries, [](const auto& a, const auto& b) {
    return a.second->source().begin < b.second->source().begin;
  });
  return entries;
}

Value to_value(const toml::node& node) {
  if (const auto* flag = node.as_boolean()) return flag->get();
  if (const auto* whole = node.as_integer()) return whole->get();
  if (const auto* number = node.as_floating_point()) return number->get();
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* date = node.as_date()) {
    return fmt::format("{:04}-{:02}-{:02}", date->get().year, date->get().month, date->get().day);
  }
  if (const auto* list = node.as_array()) {
    if (list->empty() || list->is_homogeneous<std::string>()) return items_of<std::string>(*list);
    if (list->is_homogeneous<std::int64_t>()) return items_of<std::int64_t>(*list);
  }
  return {};
}

}  // namespace indaba::config
