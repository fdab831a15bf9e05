#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "config/config.hpp"

namespace indaba::config {

/// A setting as a file or the command line gives it. Empty means not set.
using Value = std::variant<std::monostate, bool, std::int64_t, double, std::string, std::vector<std::int64_t>,
                           std::vector<std::string>>;

struct Range {
  double least;
  double most;
};

/// Binds each key to its place in one Config, so that a key is named once for reading, checking, suggesting
/// and writing. A value that does not fit throws InputError with the cause; the caller adds the place.
class Schema {
 public:
  /// Relative paths start from `base`.
  Schema(Config& config, std::filesystem::path base);

  void set(const std::string& key, const Value& value);
  /// Whether a bare word on the command line is meant as text, a list of texts, or neither.
  bool takes_text(const std::string& key) const;
  std::vector<std::pair<std::string, Value>> values() const;

  void add(std::string key, std::function<Value()> get, std::function<void(const Value&)> set);
  void add(std::string key, bool& flag);
  void add(std::string key, int& number, Range range);
  void add(std::string key, std::optional<int>& number, Range range);
  void add(std::string key, double& number, Range range);
  void add(std::string key, std::optional<double>& number, Range range);
  void add(std::string key, std::chrono::minutes& duration, Range range);
  void add(std::string key, std::string& text);
  void add(std::string key, std::filesystem::path& path);
  void add(std::string key, std::optional<market::Date>& date);
  void add(std::string key, std::vector<int>& numbers, Range range);
  void add(std::string key, std::vector<std::string>& texts);

  /// `names` are in the order of the enumeration.
  template <class Enum>
  void add_choice(std::string key, Enum& choice, const std::vector<std::string>& names) {
    add(
        std::move(key), [&choice, names] { return names[static_cast<std::size_t>(choice)]; },
        [&choice, names](const Value& value) {
          choice = static_cast<Enum>(index_in(names, as_text(value)));
        });
  }

  std::filesystem::path resolve(const std::string& path) const;

  static int as_whole(const Value& value, Range range);
  static std::string as_text(const Value& value);
  /// Refuses an empty or repeated entry.
  static std::vector<std::string> as_texts(const Value& value);
  /// Takes one number as a list of one. Refuses a repeated entry.
  static std::vector<int> as_wholes(const Value& value, Range range);
  static std::size_t index_in(std::span<const std::string> names, const std::string& name);

 private:
  struct Key {
    std::string name;
    std::function<Value()> get;
    std::function<void(const Value&)> set;
  };

  void set_cluster(const std::string& name, const Value& value);

  Config* config_;
  std::filesystem::path base_;
  std::vector<Key> keys_;
};

// One function a group of tables.
void add_model_keys(Schema& schema, Config& config);
void add_data_keys(Schema& schema, Config& config);
void add_account_keys(Schema& schema, Config& config);
void add_feed_keys(Schema& schema, Config& config);
void add_service_keys(Schema& schema, Config& config);

/// The entry of `known` that takes the fewest edits to reach.
std::string nearest(const std::string& word, std::span<const std::string> known);

}  // namespace indaba::config
