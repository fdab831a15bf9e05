#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace indaba::store {

/// A column of text, with each distinct text held once.
class Labels {
 public:
  void push_back(std::string_view text) {
    auto known = code_of_.find(text);
    if (known == code_of_.end()) {
      known = code_of_.emplace(text, static_cast<std::int32_t>(texts_.size())).first;
      texts_.emplace_back(text);
    }
    codes_.push_back(known->second);
  }

  /// Each row's place in texts().
  const std::vector<std::int32_t>& codes() const { return codes_; }
  const std::vector<std::string>& texts() const { return texts_; }

 private:
  std::vector<std::int32_t> codes_;
  std::vector<std::string> texts_;
  std::map<std::string, std::int32_t, std::less<>> code_of_;
};

struct ResultColumn {
  std::string name;
  std::variant<std::vector<double>, std::vector<std::int64_t>, Labels> cells;  ///< A time is Unix seconds.
};

/// What a CSV file would hold, column by column.
using ResultTable = std::vector<ResultColumn>;

}  // namespace indaba::store
