#include "text/votes.hpp"

#include <fmt/core.h>

namespace indaba::files {
namespace {

using config::DateOrder;

/// Enough cells for one mistyped number to be outvoted, and then named as an error.
constexpr std::size_t kQuorumCells = 500;

}  // namespace

void DecimalVote::see(std::string_view cell, std::uint64_t line, bool is_count) {
  ++cells_;
  const std::size_t mark = cell.find_first_of(".,");
  if (mark == std::string_view::npos) return;
  const auto with_point = parse_number(cell, DecimalMark::point);
  const auto with_comma = parse_number(cell, DecimalMark::comma);
  if (!with_point && !with_comma) return;
  saw_comma_ = saw_comma_ || cell.find(',') != std::string_view::npos;
  if (!with_point || !with_comma) {
    ++(with_point ? only_point_ : only_comma_);
    return;
  }
  // A count has no decimals, unless they are all zeros or it is scaled, as in 1.234M.
  if (is_count && is_digit(cell.back()) && !cell.ends_with("000")) {
    by_counts_ = cell[mark] == ',' ? DecimalMark::point : DecimalMark::comma;
  }
  if (doubtful_.empty()) {
    doubtful_ = cell;
    doubtful_line_ = line;
  }
}

bool DecimalVote::settled() const {
  const bool commas_only_separate = sheet_->separator() == ',' && !saw_comma_;
  return cells_ >= kQuorumCells && (only_point_ != only_comma_ || (commas_only_separate && !by_counts_));
}

DecimalMark DecimalVote::verdict(config::Decimal setting, Notes& notes) const {
  const auto noted = [&](DecimalMark mark) {
    if (mark == DecimalMark::comma) notes.emplace_back("numbers have a decimal comma");
    if (mark == DecimalMark::point && saw_comma_) notes.emplace_back("commas in numbers separate thousands");
    return mark;
  };
  if (only_point_ + only_comma_ > 0) {
    return noted(only_comma_ > only_point_ ? DecimalMark::comma : DecimalMark::point);
  }
  if (setting != config::Decimal::infer) {
    return setting == config::Decimal::comma ? DecimalMark::comma : DecimalMark::point;
  }
  if (doubtful_.empty()) return DecimalMark::point;
  const bool commas_only_separate = sheet_->separator() == ',' && !saw_comma_;
  if (by_counts_ && !(commas_only_separate && by_counts_ == DecimalMark::comma)) return noted(*by_counts_);
  if (commas_only_separate && !by_counts_) return DecimalMark::point;
  sheet_->file().fail(
      doubtful_line_,
      fmt::format("{} could have decimals or thousands, and no number in the file settles it; "
                  "set data.decimal to \"point\" or \"comma\"",
                  shown(doubtful_)));
}

void DateOrderVote::see(std::string_view cell, std::uint64_t line) {
  const auto stamp = parse_stamp(cell);
  if (!stamp) return;
  (stamp->order_unknown ? saw_unknown_order_ : saw_known_order_) = true;
  const auto reads = [&](const Candidate& candidate) {
    return candidate.possible && stamp->date(candidate.order);
  };
  // A date that no order reads is an error of its own, and says nothing about the others.
  if (!stamp->order_unknown || std::ranges::none_of(candidates_, reads)) return;

  std::optional<market::Date> first_reading;
  for (auto& candidate : candidates_) {
    candidate.possible = reads(candidate);
    if (!candidate.possible) continue;
    const market::Date date = *stamp->date(candidate.order);
    candidate.hits_weekend = candidate.hits_weekend || std::chrono::weekday{date}.iso_encoding() > 5;
    if (!first_reading) first_reading = date;
    if (date != first_reading && doubtful_.empty()) {
      doubtful_ = cell;
      doubtful_line_ = line;
    }
  }
}

bool DateOrderVote::settled() const {
  return setting_ != DateOrder::infer || (saw_known_order_ && !saw_unknown_order_) ||
         std::ranges::count(candidates_, true, &Candidate::possible) == 1;
}

DateOrder DateOrderVote::verdict(Notes& notes) const {
  if (setting_ != DateOrder::infer || !saw_unknown_order_) return setting_;
  std::vector<Candidate> left;
  std::ranges::copy_if(candidates_, std::back_inserter(left), &Candidate::possible);
  if (left.size() == 1 || doubtful_.empty()) {
    notes.push_back(fmt::format("dates are {}", left[0].name));
    return left[0].order;
  }
  std::erase_if(left, [](const Candidate& candidate) { return candidate.hits_weekend; });
  if (weekdays_only_ && left.size() == 1) {
    notes.push_back(fmt::format("dates are {}, as any other order puts rows on weekends", left[0].name));
    return left[0].order;
  }
  sheet_->file().fail(doubtful_line_,
                      fmt::format("{} could be more than one date, and no date in the file settles it; set "
                                  "data.date_order to \"dmy\", \"mdy\" or \"ymd\"",
                                  shown(doubtful_)));
}

}  // namespace indaba::files
