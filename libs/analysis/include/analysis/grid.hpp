#pragma once

#include <string>
#include <vector>

#include "config/config.hpp"

namespace indaba::analysis {

/// Reads `table.key=a,b,c`. Commas inside brackets or quotes belong to a value.
config::SweepAxis parse_axis(const std::string& text);

/// Every combination of the axes' values, numbered from 0 with the last axis turning fastest.
class Grid {
 public:
  static constexpr std::size_t kMostTrials = 100'000;

  /// The axes are those of base.sweep, then `more`, which replace any with the same key. Throws InputError if
  /// there are none, if they make too many trials, or if a value is repeated or fits no trial.
  Grid(config::Config base, const std::vector<config::SweepAxis>& more);

  std::size_t size() const { return size_; }
  const config::Config& base() const { return base_; }
  const std::vector<config::SweepAxis>& axes() const { return axes_; }

  /// One for each axis.
  std::vector<std::string> values(std::size_t trial) const;
  /// Throws InputError if the trial's values do not go together.
  config::Config config(std::size_t trial) const;

 private:
  void check_value(const config::SweepAxis& axis, std::size_t place, std::size_t stride) const;

  config::Config base_;
  std::vector<config::SweepAxis> axes_;
  std::size_t size_ = 1;
};

/// Every count-th trial.
struct Shard {
  std::size_t index = 0;
  std::size_t count = 1;

  bool holds(std::size_t trial) const { return trial % count == index; }
};

/// Reads `I/N`. Shard N is shard 0, so counting from 0 or from 1 both cover the grid.
Shard parse_shard(const std::string& text);

}  // namespace indaba::analysis
