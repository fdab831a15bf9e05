#include "analysis/grid.hpp"

#include <algorithm>
#include <charconv>
#include <optional>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"
#include "files/signals_file.hpp"
#include "files/symbols.hpp"

namespace indaba::analysis {
namespace {

std::string trimmed(const std::string& text) {
  const auto first = text.find_first_not_of(' ');
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(' ') - first + 1);
}

std::optional<std::size_t> whole_number(std::string_view text) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
  return error == std::errc{} && end == text.end() ? std::optional{value} : std::nullopt;
}

}  // namespace

config::SweepAxis parse_axis(const std::string& text) {
  const auto equals = text.find('=');
  if (equals == std::string::npos) throw InputError(fmt::format("--vary {}: expected table.key=a,b,c", text));
  config::SweepAxis axis{trimmed(text.substr(0, equals)), {""}};
  int depth = 0;
  bool quoted = false;
  for (const char letter : text.substr(equals + 1)) {
    if (letter == '"') quoted = !quoted;
    if (!quoted)
      depth +=
          static_cast<int>(letter == '[' || letter == '(') - static_cast<int>(letter == ']' || letter == ')');
    if (letter == ',' && depth == 0 && !quoted) {
      axis.values.emplace_back();
    } else {
      axis.values.back() += letter;
    }
  }
  for (auto& value : axis.values) {
    value = trimmed(value);
    if (value.empty()) throw InputError(fmt::format("--vary {}: a value is empty", text));
  }
  return axis;
}

Grid::Grid(config::Config base, const std::vector<config::SweepAxis>& more)
    : base_(std::move(base)), axes_(std::exchange(base_.sweep, {})) {
  for (const auto& axis : more) {
    std::erase_if(axes_, [&axis](const config::SweepAxis& earlier) { return earlier.key == axis.key; });
    axes_.push_back(axis);
  }
  if (axes_.empty()) {
    throw InputError("there is nothing to sweep: add a [sweep] table to the configuration, or give --vary");
  }
  double trials = 1;
  for (const auto& axis : axes_) {
    if (axis.values.empty()) throw InputError(fmt::format("the grid has no values for {}", axis.key));
    trials *= static_cast<double>(axis.values.size());
  }
  if (trials > kMostTrials) {
    throw InputError(fmt::format("the grid has {:.0f} trials; the limit is {}", trials, kMostTrials));
  }
  size_ = static_cast<std::size_t>(trials);
  std::size_t stride = size_;
  for (const auto& axis : axes_) {
    stride /= axis.values.size();
    std::set<std::string> seen;
    for (const auto& value : axis.values) {
      check_value(axis, seen.size(), stride);
      if (!seen.insert(value).second)
        throw InputError(fmt::format("the grid repeats {}={}", axis.key, value));
    }
  }
}

/// A value may clash with some values of another axis, but one that goes with none is a mistake.
void Grid::check_value(const config::SweepAxis& axis, std::size_t place, std::size_t stride) const {
  std::string fault;
  for (std::size_t other = 0; other < size_ / axis.values.size(); ++other) {
    try {
      const auto trial = config((other / stride * axis.values.size() + place) * stride + other % stride);
      if (!trial.model.own_rules.empty()) files::read_signal_names(trial);
      return;
    } catch (const InputError& error) {
      if (fault.empty()) fault = error.what();
    }
  }
  constexpr std::string_view kOverride = "--set: ";
  throw InputError("the grid: " + fault.substr(fault.starts_with(kOverride) ? kOverride.size() : 0));
}

std::vector<std::string> Grid::values(std::size_t trial) const {
  std::vector<std::string> values(axes_.size());
  for (auto axis = axes_.size(); axis-- > 0; trial /= axes_[axis].values.size()) {
    values[axis] = axes_[axis].values[trial % axes_[axis].values.size()];
  }
  return values;
}

config::Config Grid::config(std::size_t trial) const {
  auto assignments = values(trial);
  for (std::size_t axis = 0; axis < axes_.size(); ++axis) assignments[axis].insert(0, axes_[axis].key + "=");
  return files::with_plain_symbols(config::overridden(base_, assignments));
}

Shard parse_shard(const std::string& text) {
  const auto slash = std::min(text.find('/'), text.size());
  const auto index = whole_number(text.substr(0, slash));
  const auto count = whole_number(text.substr(std::min(slash + 1, text.size())));
  if (!index || !count || *count == 0 || *index > *count) {
    throw InputError(fmt::format("--shard {}: expected I/N with I from 1 to N, such as 3/8", text));
  }
  return {*index % *count, *count};
}

}  // namespace indaba::analysis
