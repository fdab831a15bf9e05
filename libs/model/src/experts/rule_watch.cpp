#include "experts/rule_watch.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace indaba::model {
namespace {

std::size_t index_of(Book book) { return book == Book::daily ? 1 : 0; }

}  // namespace

RuleWatch::RuleWatch(const std::vector<formula::OwnRule>& rules, const formula::RuleSet& compiled)
    : rules_(&rules), compiled_(&compiled) {
  progress_.fill(std::vector(rules.size(), Progress::never_defined));
}

void RuleWatch::see(Book book, const formula::Evaluator& formulas, int bar) {
  longest_run_[index_of(book)] = std::max(longest_run_[index_of(book)], bar);
  for (const auto& variant : compiled_->variants) {
    Progress& progress = progress_[index_of(book)][variant.rule];
    if (progress == Progress::has_traded || bar < variant.first_bar) continue;
    progress = std::max(progress, progress_of(variant, formulas));
  }
}

RuleWatch::Progress RuleWatch::progress_of(const formula::Variant& variant,
                                           const formula::Evaluator& formulas) {
  const auto values_of = [&](std::optional<formula::NodeId> node) {
    return node ? formulas.values(*node) : std::span<const double>{};
  };
  const auto scores = values_of(variant.score);
  const auto buys = values_of(variant.buy);
  const auto sells = values_of(variant.sell);
  const auto is_defined = [](double value) { return !std::isnan(value); };
  const auto is_true = [](std::span<const double> values, std::size_t stock) {
    return !values.empty() && std::abs(values[stock]) > 0;
  };

  for (std::size_t stock = 0; stock < std::max(buys.size(), sells.size()); ++stock) {
    if (is_true(buys, stock) != is_true(sells, stock)) return Progress::has_traded;
  }
  const auto first = std::ranges::find_if(scores, is_defined);
  const auto differs = [first](double score) { return std::abs(score - *first) > 1e-9 * std::abs(score); };
  if (std::any_of(first, scores.end(), differs)) return Progress::has_traded;
  const bool defined = first != scores.end() || std::ranges::any_of(buys, is_defined) ||
                       std::ranges::any_of(sells, is_defined);
  return defined ? Progress::never_traded : Progress::never_defined;
}

std::vector<std::string> RuleWatch::idle_rules() const {
  std::vector<std::string> lines;
  for (std::size_t rule = 0; rule < rules_->size(); ++rule) {
    for (const Book book : {Book::intraday, Book::daily}) {
      if (longest_run_[index_of(book)] == 0 || progress_[index_of(book)][rule] == Progress::has_traded)
        continue;
      lines.push_back(describe(rule, book));
    }
  }
  return lines;
}

std::string RuleWatch::describe(std::size_t rule, Book book) const {
  const formula::OwnRule& own = (*rules_)[rule];
  const auto line = [&](std::string_view what, std::string_view why) {
    return fmt::format("rule {} {} in the {} book: {}", own.name, what,
                       book == Book::daily ? "daily" : "intraday", why);
  };
  if (progress_[index_of(book)][rule] == Progress::never_traded) {
    return line("never trades", own.score.empty() ? "it has called neither buy nor sell"
                                                  : "it has given every stock the same score");
  }
  int needed = formula::Graph::kNever;
  for (const auto& variant : compiled_->variants) {
    if (variant.rule == rule) needed = std::min(needed, variant.first_bar);
  }
  const int had = longest_run_[index_of(book)];
  if (needed <= had || needed == formula::Graph::kNever) {
    return line("is never defined", "indaba formula shows the values of its parts");
  }
  return line("is never defined", book == Book::daily
                                      ? fmt::format("it needs {} bars, more than the run has had", needed)
                                      : fmt::format("it needs {} bars, and a day has {}", needed, had));
}

}  // namespace indaba::model
