#include "prices/timing.hpp"

#include <fmt/core.h>

#include "text/column_names.hpp"

namespace indaba::files {
namespace {

using Kind = market::Observation::Kind;
using Marks = config::Stamp;
using std::chrono::seconds;

/// With fewer steps between rows than this, a long one may be only a gap.
constexpr std::uint64_t kStepsToTrust = 10;

std::string spelled(seconds length) {
  return length.count() % 60 == 0 ? fmt::format("{}-minute", length.count() / 60)
                                  : fmt::format("{}-second", length.count());
}

class TimingJudge {
 public:
  TimingJudge(const InputFile& file, const Layout& layout, const Survey& survey, const Context& context,
              Notes& notes, Notes& warnings)
      : file_(file), layout_(layout), survey_(survey), context_(context), notes_(notes), warnings_(warnings) {
    for (const auto& [length, count] : survey.steps) steps_ += count;
  }

  Timing judge(Role role) {
    const bool several_a_day = steps_ * 10 >= survey_.entries;
    if (role == Role::either) {
      role = several_a_day || (layout_.is_canonical() && survey_.has_time_of_day) ? Role::bars : Role::daily;
    }
    if (role == Role::daily) {
      if (several_a_day) file_.fail("has several rows a day for a stock; give it as --bars or data.bars");
      if (survey_.has_evening_without_offset) {
        file_.fail(
            "its days are stamped late in the evening, which may be the next day at the exchange; set "
            "data.timezone");
      }
      return {};
    }
    if (!survey_.has_time_of_day)
      file_.fail("has dates but no times of day; give it as --daily or data.daily");
    if (survey_.first_line_without_clock != 0)
      file_.fail(survey_.first_line_without_clock, "the time of day is missing");

    const bool in_utc = survey_.lacks_offsets && is_in_utc();
    if (!in_utc && survey_.as_written.misses_the_session()) {
      file_.fail(
          fmt::format("most of its rows are outside the hours of {}; check market.calendar and data.timezone",
                      context_.calendar->name()));
    }
    if (holds_trades()) {
      notes_.emplace_back("rows are trades");
      return {Kind::trade, in_utc, seconds{1}};
    }
    const seconds length = bar_length();
    const bool starts = marks(in_utc ? survey_.as_utc : survey_.as_written, length) == Marks::start;
    return {Kind::bar, in_utc, starts ? length : seconds{0}};
  }

 private:
  bool is_in_utc() {
    const bool local = survey_.as_written.fits_the_session();
    const bool utc = survey_.as_utc.fits_the_session();
    const std::string& exchange = context_.calendar->name();
    if (local == utc && (!local || survey_.exchange_is_off_utc)) {
      file_.fail(fmt::format(
          "its times have no zone, and fit the hours of {} {}; set data.timezone, or "
          "market.calendar if that is the wrong exchange",
          exchange, local ? "both in its own time and in UTC" : "neither in its own time nor in UTC"));
    }
    notes_.push_back(fmt::format("times are in {}, as that fits the hours of {}",
                                 local ? "the exchange's zone" : "UTC", exchange));
    return !local;
  }

  /// One price a row, at times that keep to no grid.
  bool holds_trades() const {
    const Series& series = layout_.series.front();
    if (series.open || series.high || series.low) return false;
    const bool named_close = name_key(layout_.header.cell(*series.close)).find("close") != std::string::npos;
    return survey_.has_fractions || (!named_close && (survey_.has_odd_seconds || survey_.has_repeats));
  }

  /// The shortest step between rows that is not rare.
  seconds bar_length() {
    const seconds wanted = context_.bar_length;
    const auto is_common = [this](const auto& step) { return step.second * 20 >= steps_; };
    auto step = std::ranges::find_if(survey_.steps, is_common);
    if (step == survey_.steps.end()) step = survey_.steps.begin();
    if (step == survey_.steps.end()) return wanted;

    const seconds length = step->first;
    if (wanted % length != seconds{0}) {
      const bool is_thin =
          survey_.steps.contains(wanted) || (steps_ < kStepsToTrust && length % wanted == seconds{0});
      if (is_thin) return wanted;
      file_.fail(fmt::format("its {} bars cannot be made into {} bars; set market.bar_minutes",
                             spelled(length), spelled(wanted)));
    }
    if (length != wanted)
      notes_.push_back(fmt::format("{} bars are joined into {} bars", spelled(length), spelled(wanted)));
    return length;
  }

  bool has_few_gaps(seconds length) const {
    const auto unbroken = survey_.steps.find(length);
    return unbroken != survey_.steps.end() && unbroken->second * 10 >= steps_ * 9;
  }

  Marks marks(const Hours& hours, seconds length) {
    const auto [shown_by_rows, at_open, otherwise] = hours.stamp(length);
    const auto word = [](Marks marks) { return marks == Marks::start ? "start" : "end"; };
    if (const Marks given = context_.settings.stamp; given != Marks::infer) {
      if (at_open && otherwise && shown_by_rows != Marks::infer && shown_by_rows != given) {
        warnings_.push_back(
            fmt::format("{}: data.stamp is \"{}\", but the rows at the open and the close look "
                        "stamped at each bar's {}",
                        file_.name(), word(given), word(shown_by_rows)));
      }
      return given;
    }
    const bool is_canonical = layout_.is_canonical() && !survey_.lacks_offsets;
    if (is_canonical && (shown_by_rows != Marks::start || !at_open)) return Marks::end;
    // A stock that seldom trades may miss the open by chance, and a start taken for an end is look-ahead.
    const bool is_chance = shown_by_rows == Marks::end && !otherwise && !has_few_gaps(length);
    if (shown_by_rows == Marks::infer || is_chance || (is_canonical && !otherwise)) {
      file_.fail(
          "the rows at the open and the close do not show whether a stamp marks the start or the end of "
          "its bar; set data.stamp to \"start\" or \"end\"");
    }
    notes_.push_back(fmt::format(
        "stamps mark the {} of each bar, going by the rows at the open and the close", word(shown_by_rows)));
    return shown_by_rows;
  }

  const InputFile& file_;
  const Layout& layout_;
  const Survey& survey_;
  const Context& context_;
  Notes& notes_;
  Notes& warnings_;
  std::uint64_t steps_ = 0;
};

}  // namespace

Timing infer_timing(const InputFile& file, const Layout& layout, const Survey& survey, Role role,
                    const Context& context, Notes& notes, Notes& warnings) {
  return TimingJudge{file, layout, survey, context, notes, warnings}.judge(role);
}

}  // namespace indaba::files
