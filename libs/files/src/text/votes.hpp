#pragma once

// Each vote is shown cells until it is `settled`, or to the file's end, and then gives its verdict.

#include <array>

#include "text/spelling.hpp"

namespace indaba::files {

class DecimalVote {
 public:
  explicit DecimalVote(const Sheet& sheet) : sheet_(&sheet) {}

  /// `is_count` marks a cell that should be a whole number, such as a volume.
  void see(std::string_view cell, std::uint64_t line, bool is_count = false);
  bool settled() const;
  /// `setting` decides only what the file leaves open, since it applies to every file of a run.
  DecimalMark verdict(config::Decimal setting, Notes& notes) const;

 private:
  const Sheet* sheet_;
  std::size_t cells_ = 0;
  std::size_t only_point_ = 0;
  std::size_t only_comma_ = 0;
  bool saw_comma_ = false;
  std::string doubtful_;  // The first cell like 1,234.
  std::uint64_t doubtful_line_ = 0;
  std::optional<DecimalMark> by_counts_;
};

class DateOrderVote {
 public:
  /// With `weekdays_only`, an order that puts a row on a weekend loses to one that does not.
  DateOrderVote(const Sheet& sheet, config::DateOrder setting, bool weekdays_only)
      : sheet_(&sheet), setting_(setting), weekdays_only_(weekdays_only) {}

  void see(std::string_view cell, std::uint64_t line);
  bool settled() const;
  config::DateOrder verdict(Notes& notes) const;

 private:
  struct Candidate {
    config::DateOrder order;
    std::string_view name;
    bool possible = true;
    bool hits_weekend = false;
  };

  const Sheet* sheet_;
  config::DateOrder setting_;
  bool weekdays_only_;
  std::array<Candidate, 3> candidates_{{{config::DateOrder::dmy, "day-month-year"},
                                        {config::DateOrder::mdy, "month-day-year"},
                                        {config::DateOrder::ymd, "year-month-day"}}};
  bool saw_known_order_ = false;
  bool saw_unknown_order_ = false;
  std::string doubtful_;  // The first cell that the possible orders read differently.
  std::uint64_t doubtful_line_ = 0;
};

}  // namespace indaba::files
