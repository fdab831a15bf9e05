#pragma once

#include <array>
#include <string>
#include <vector>

#include "formula/evaluator.hpp"
#include "formula/rule_set.hpp"
#include "model/step.hpp"

namespace indaba::model {

/// Notices which of the user's rules have yet to do anything, since such a rule is most likely a mistake.
class RuleWatch {
 public:
  /// Both must outlive it.
  RuleWatch(const std::vector<formula::OwnRule>& rules, const formula::RuleSet& compiled);

  /// After each bar that a book's formulas are given, with its number in the run.
  void see(Book book, const formula::Evaluator& formulas, int bar);
  /// One plain line for each rule and book in which it has never been defined, or has never taken a position.
  std::vector<std::string> idle_rules() const;

  void archive(base::Archive& state) { state(progress_[0], progress_[1], longest_run_[0], longest_run_[1]); }

 private:
  enum class Progress : std::uint8_t { never_defined, never_traded, has_traded };

  static Progress progress_of(const formula::Variant& variant, const formula::Evaluator& formulas);
  std::string describe(std::size_t rule, Book book) const;

  const std::vector<formula::OwnRule>* rules_;
  const formula::RuleSet* compiled_;
  // By book.
  std::array<std::vector<Progress>, 2> progress_;
  std::array<int, 2> longest_run_{};
};

}  // namespace indaba::model
