#include "schema.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "column_keys.hpp"
#include "rule_keys.hpp"

namespace indaba::config {
namespace {

constexpr std::string_view kClusterPrefix = "clusters.";

double within(double number, Range range) {
  if (number >= range.least && number <= range.most) return number;
  throw InputError(fmt::format("must be from {} to {}, not {}", range.least, range.most, number));
}

double as_number(const Value& value, Range range) {
  if (const auto* whole = std::get_if<std::int64_t>(&value))
    return within(static_cast<double>(*whole), range);
  if (const auto* number = std::get_if<double>(&value)) return within(*number, range);
  throw InputError("must be a number");
}

template <class Item>
void refuse_repeats(const std::vector<Item>& items) {
  std::set<Item> seen;
  for (const auto& item : items) {
    if (!seen.insert(item).second) throw InputError(fmt::format("lists {} twice", item));
  }
}

bool is_empty_list(const Value& value) {
  const auto* numbers = std::get_if<std::vector<std::int64_t>>(&value);
  const auto* texts = std::get_if<std::vector<std::string>>(&value);
  return (numbers != nullptr && numbers->empty()) || (texts != nullptr && texts->empty());
}

}  // namespace

std::string nearest(const std::string& word, std::span<const std::string> known) {
  // A key in the wrong table, or in none, is a near miss however far apart the tables' names are.
  const auto last_part = [](std::string_view key) { return key.substr(key.rfind('.') + 1); };
  return *std::ranges::min_element(known, {}, [&](const std::string& candidate) {
    return std::min(base::edit_distance(word, candidate),
                    2 * base::edit_distance(last_part(word), last_part(candidate)) + 2);
  });
}

Schema::Schema(Config& config, std::filesystem::path base) : config_(&config), base_(std::move(base)) {
  add_model_keys(*this, config);
  add_data_keys(*this, config);
  add_account_keys(*this, config);
  add_feed_keys(*this, config);
  add_service_keys(*this, config);
}

void Schema::set(const std::string& key, const Value& value) {
  const auto found = std::ranges::find(keys_, key, &Key::name);
  if (found == keys_.end() && !key.starts_with(kClusterPrefix) && !key.starts_with(kRulePrefix) &&
      !key.starts_with(kColumnPrefix)) {
    std::vector<std::string> names;
    names.reserve(keys_.size());
    for (const auto& known : keys_) names.push_back(known.name);
    for (const char* field : {"buy", "sell", "score"}) names.push_back(fmt::format("rules.NAME.{}", field));
    throw InputError(fmt::format("unknown key {}; did you mean {}?", key, nearest(key, names)));
  }
  try {
    if (found != keys_.end()) {
      found->set(value);
    } else if (key.starts_with(kColumnPrefix)) {
      set_column_key(config_->data.columns, key.substr(kColumnPrefix.size()), value);
    } else if (key.starts_with(kRulePrefix)) {
      set_rule_key(config_->model.own_rules, key.substr(kRulePrefix.size()), value);
    } else {
      set_cluster(key.substr(kClusterPrefix.size()), value);
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("{} {}", key, error.what()));
  }
}

void Schema::set_cluster(const std::string& name, const Value& value) {
  if (name.empty() || name == "all") throw InputError("needs another name: the cluster `all` always exists");
  auto& clusters = config_->model.clusters;
  auto found = std::ranges::find(clusters, name, &model::Cluster::name);
  if (found == clusters.end()) found = clusters.insert(found, {name, {}});
  found->symbols = as_texts(value);
}

bool Schema::takes_text(const std::string& key) const {
  const auto found = std::ranges::find(keys_, key, &Key::name);
  if (found == keys_.end()) return !key.starts_with(kRulePrefix) || rule_key_takes_text(key);
  const Value now = found->get();
  return std::holds_alternative<std::string>(now) || std::holds_alternative<std::vector<std::string>>(now);
}

std::vector<std::pair<std::string, Value>> Schema::values() const {
  std::vector<std::pair<std::string, Value>> all;
  all.reserve(keys_.size());
  for (const auto& key : keys_) all.emplace_back(key.name, key.get());
  for (const auto& cluster : config_->model.clusters) {
    all.emplace_back(std::string{kClusterPrefix} + cluster.name, cluster.symbols);
  }
  append_rule_values(config_->model.own_rules, all);
  return all;
}

void Schema::add(std::string key, std::function<Value()> get, std::function<void(const Value&)> set) {
  keys_.push_back({std::move(key), std::move(get), std::move(set)});
}

void Schema::add(std::string key, bool& flag) {
  add(
      std::move(key), [&flag] { return flag; },
      [&flag](const Value& value) {
        if (!std::holds_alternative<bool>(value)) throw InputError("must be true or false");
        flag = std::get<bool>(value);
      });
}

void Schema::add(std::string key, int& number, Range range) {
  add(
      std::move(key), [&number] { return std::int64_t{number}; },
      [&number, range](const Value& value) { number = as_whole(value, range); });
}

void Schema::add(std::string key, std::optional<int>& number, Range range) {
  add(
      std::move(key), [&number] { return number ? Value{std::int64_t{*number}} : Value{}; },
      [&number, range](const Value& value) { number = as_whole(value, range); });
}

void Schema::add(std::string key, double& number, Range range) {
  add(
      std::move(key), [&number] { return number; },
      [&number, range](const Value& value) { number = as_number(value, range); });
}

void Schema::add(std::string key, std::optional<double>& number, Range range) {
  add(
      std::move(key), [&number] { return number ? Value{*number} : Value{}; },
      [&number, range](const Value& value) { number = as_number(value, range); });
}

void Schema::add(std::string key, std::chrono::minutes& duration, Range range) {
  add(
      std::move(key), [&duration] { return std::int64_t{duration.count()}; },
      [&duration, range](const Value& value) { duration = std::chrono::minutes{as_whole(value, range)}; });
}

void Schema::add(std::string key, std::string& text) {
  add(std::move(key), [&text] { return text; }, [&text](const Value& value) { text = as_text(value); });
}

void Schema::add(std::string key, std::filesystem::path& path) {
  add(
      std::move(key), [&path] { return path.string(); },
      [this, &path](const Value& value) { path = resolve(as_text(value)); });
}

void Schema::add(std::string key, std::optional<market::Date>& date) {
  add(
      std::move(key), [&date] { return date ? market::format_date(*date) : ""; },
      [&date](const Value& value) {
        const auto* text = std::get_if<std::string>(&value);
        date = text == nullptr ? std::nullopt : market::parse_date(*text);
        if (!date && (text == nullptr || !text->empty()))
          throw InputError("must be a date such as 2018-03-16");
      });
}

void Schema::add(std::string key, std::vector<int>& numbers, Range range) {
  add(
      std::move(key), [&numbers] { return std::vector<std::int64_t>(numbers.begin(), numbers.end()); },
      [&numbers, range](const Value& value) { numbers = as_wholes(value, range); });
}

void Schema::add(std::string key, std::vector<std::string>& texts) {
  add(std::move(key), [&texts] { return texts; }, [&texts](const Value& value) { texts = as_texts(value); });
}

std::filesystem::path Schema::resolve(const std::string& path) const {
  return path.empty() ? std::filesystem::path{} : std::filesystem::weakly_canonical(base_ / path);
}

int Schema::as_whole(const Value& value, Range range) {
  const auto* number = std::get_if<std::int64_t>(&value);
  if (number == nullptr) throw InputError("must be a whole number");
  return static_cast<int>(within(static_cast<double>(*number), range));
}

std::string Schema::as_text(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value)) return *text;
  throw InputError("must be text in quotes");
}

std::vector<std::string> Schema::as_texts(const Value& value) {
  std::vector<std::string> texts;
  if (const auto* list = std::get_if<std::vector<std::string>>(&value)) {
    texts = *list;
  } else if (const auto* joined = std::get_if<std::string>(&value)) {
    // `--set universe.symbols=NPN,SOL` spares the user two layers of quotes.
    std::string_view rest = *joined;
    if (rest.starts_with('[') && rest.ends_with(']')) rest = rest.substr(1, rest.size() - 2);
    while (!rest.empty()) {
      const auto item = rest.substr(0, rest.find(','));
      const auto first = std::min(item.find_first_not_of(' '), item.size());
      texts.emplace_back(item.substr(first, item.find_last_not_of(' ') + 1 - first));
      rest.remove_prefix(std::min(item.size() + 1, rest.size()));
    }
  } else if (!is_empty_list(value)) {
    throw InputError("must be a list of names in quotes");
  }
  if (std::ranges::find(texts, "") != texts.end()) throw InputError("lists an empty name");
  refuse_repeats(texts);
  return texts;
}

std::vector<int> Schema::as_wholes(const Value& value, Range range) {
  std::vector<int> numbers;
  if (const auto* list = std::get_if<std::vector<std::int64_t>>(&value)) {
    for (const auto number : *list) numbers.push_back(as_whole(number, range));
  } else if (std::holds_alternative<std::int64_t>(value)) {
    numbers.push_back(as_whole(value, range));
  } else if (!is_empty_list(value)) {
    throw InputError("must be a list of whole numbers");
  }
  refuse_repeats(numbers);
  return numbers;
}

std::size_t Schema::index_in(std::span<const std::string> names, const std::string& name) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return static_cast<std::size_t>(found - names.begin());
  throw InputError(fmt::format("cannot be \"{}\"; it takes {}", name, fmt::join(names, ", ")));
}

}  // namespace indaba::config
