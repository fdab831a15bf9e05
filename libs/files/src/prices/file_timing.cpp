#include "prices/file_timing.hpp"

#include <fmt/core.h>

#include "base/wording.hpp"
#include "text/column_names.hpp"

namespace indaba::files {
namespace {

using Kind = market::Observation::Kind;
using Marks = config::Stamp;
using std::chrono::seconds;

/// With fewer steps between rows than this, a long one may be only a gap.
constexpr std::uint64_t kStepsToTrust = 10;
/// Fewer rows than this outside the hours are auctions and late reports.
constexpr double kShareOutsideHours = 0.05;
/// Vendors have the odd row on a holiday. Another exchange's holidays come far more often.
constexpr int kDaysForOneStray = 150;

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
    const bool has_trades_within_a_second =
        survey_.has_repeats && (survey_.has_fractions || survey_.has_odd_seconds);
    const bool several_a_day = steps_ * 10 >= survey_.entries ||
                               (role == Role::either && has_trades_within_a_second && holds_trades());
    if (role == Role::either) {
      role = several_a_day || (layout_.is_canonical() && survey_.has_time_of_day) ? Role::bars : Role::daily;
    }
    if (role == Role::daily && several_a_day)
      file_.fail("has several rows a day for a stock; give it as --bars or data.bars");
    Timing timing = role == Role::daily ? judge_days() : judge_bars();
    if (timing.misfit.empty() && !timing.period) timing.misfit = misfit_of_days();
    return timing;
  }

 private:
  Timing judge_days() {
    if (survey_.has_evening_without_offset) {
      file_.fail(
          "its days are stamped late in the evening, which may be the next day at the exchange; set "
          "data.timezone");
    }
    // Beside bars, these are official closes, however few.
    if (context_.settings.is_first_edition() || !context_.settings.bars.empty()) return {};
    const auto period = survey_.period.outcome(layout_.has_months ? Marks::start : context_.settings.stamp);
    if (!period && layout_.has_months)
      file_.fail("its first date has no day, yet its rows are not a month apart");
    if (!period) return {};
    notes_.push_back(fmt::format(
        "the bars are {}, and stamped at their {} (data.stamp overrules this); each is dated by its last "
        "trading day",
        period->name, period->is_stamped_at_start ? "start" : "end"));
    const auto extra = survey_.period.extra_last_date(*period, *context_.calendar);
    if (extra) {
      notes_.push_back(fmt::format("the rows of {} are part of the bar before, and are passed over",
                                   market::format_date(*extra)));
    }
    return {.period = period, .extra_last_date = extra};
  }

  Timing judge_bars() {
    if (!survey_.has_time_of_day)
      file_.fail("has dates but no times of day; give it as --daily or data.daily");
    if (context_.calendar->follows_the_data()) {
      file_.fail(
          "market.calendar = \"data\" knows no hours, so it serves daily data alone; for bars or trades, "
          "name "
          "the exchange's calendar or write a calendar file");
    }
    if (survey_.first_line_without_clock != 0)
      file_.fail(survey_.first_line_without_clock, "the time of day is missing");

    Timing timing{Kind::trade, survey_.lacks_offsets && is_in_utc(), seconds{1}, seconds{1}};
    const Hours& hours = timing.in_utc ? survey_.as_utc : survey_.as_written;
    if (!timing.in_utc && hours.misses_the_session()) {
      file_.fail(
          fmt::format("most of its rows are outside the hours of {}; check market.calendar and data.timezone",
                      context_.calendar->name()));
    }
    if (holds_trades()) {
      notes_.emplace_back("rows are trades");
      if (!hours.fits_the_session(Hours::Overhang::is_within)) timing.misfit = misfit_of_hours(hours);
      return timing;
    }
    timing.kind = Kind::bar;
    timing.length = bar_length();
    const auto evidence = context_.calendar->is_round_the_clock() ? stamp_by_first_and_last(timing)
                                                                  : hours.stamp(timing.length);
    // With extended hours on the right calendar, the open still stands out.
    if (!hours.fits_the_session(Hours::Overhang::is_within) || evidence.stamp == Marks::infer)
      timing.misfit = misfit_of_hours(hours);
    timing.to_end = marks(evidence, timing) == Marks::start ? timing.length : seconds{0};
    place_on_grid(hours, timing);
    return timing;
  }

  std::string misfit_of_hours(const Hours& hours) const {
    if (hours.share_outside() < kShareOutsideHours) return {};
    return fmt::format(
        "{:.0f}% of its rows are outside the hours of {}; check market.calendar and data.timezone",
        hours.share_outside() * 100, context_.calendar->name());
  }

  std::string misfit_of_days() const {
    const auto& shut = survey_.days_traded_while_shut;
    const auto days = (survey_.latest.date - survey_.earliest.date).count();
    if (shut.empty() || std::ssize(shut) * kDaysForOneStray < days) return {};
    return fmt::format(
        "it has trades on {} when {} is shut (first {}), which are dropped; check market.calendar, which may "
        "be \"data\" to take the trading days from daily data",
        base::counted(shut.size(), "day"), context_.calendar->name(), market::format_date(*shut.begin()));
  }

  void place_on_grid(const Hours& hours, Timing& timing) const {
    if (context_.settings.is_first_edition()) return;
    const market::Session session = context_.calendar->session_from(survey_.earliest.date);
    const seconds first_step = hours.first_step(timing.length);
    const seconds first_stamp = session.open + first_step - (session.date - session.utc_offset);
    timing.straddles_the_open = first_step != timing.length;
    timing.is_on_the_clock = first_stamp % timing.length == seconds{0};
    timing.runs_past_the_close = hours.runs_past_the_close(timing.length);
  }

  /// Where one day's close is the next one's open, only a file of whole days tells.
  Hours::StampEvidence stamp_by_first_and_last(const Timing& timing) const {
    const auto is_midnight = [&](const Moment& moment, seconds later) {
      const market::Timestamp as_utc{seconds{moment.ordinal()}};
      const market::Timestamp time = (timing.in_utc ? as_utc : moment.in(context_.zone())) + later;
      const auto& zone = context_.calendar->zone();
      return zone.date_at(time) != zone.date_at(time - seconds{1});
    };
    if (is_midnight(survey_.earliest, {}) && is_midnight(survey_.latest, timing.length))
      return {Marks::start, true, true};
    if (is_midnight(survey_.earliest, -timing.length) && is_midnight(survey_.latest, {}))
      return {Marks::end, true, true};
    return {};
  }

  bool is_in_utc() {
    bool local = false;
    bool utc = false;
    for (const auto overhang : {Hours::Overhang::is_outside, Hours::Overhang::is_within}) {
      if (local || utc) break;
      local = survey_.as_written.fits_the_session(overhang);
      utc = survey_.as_utc.fits_the_session(overhang);
    }
    const std::string& exchange = context_.calendar->name();
    if (local == utc && layout_.dialect.is_in_utc) {
      notes_.emplace_back("times are in UTC, as this vendor's are; data.timezone overrules this");
      return true;
    }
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
    const seconds wanted = context_.grid.bar_length;
    const auto is_common = [this](const auto& step) { return step.second * 20 >= steps_; };
    auto step = std::ranges::find_if(survey_.steps, is_common);
    if (step == survey_.steps.end()) step = survey_.steps.begin();
    if (step == survey_.steps.end()) return wanted;

    const seconds length = length_beside_short_bars().value_or(step->first);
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

  /// The usual step, if the shorter ones are so few that they can be a day's first and last bars.
  std::optional<seconds> length_beside_short_bars() const {
    const auto usual =
        std::ranges::max_element(survey_.steps, {}, [](const auto& step) { return step.second; });
    std::uint64_t shorter = 0;
    for (auto step = survey_.steps.begin(); step != usual; ++step) shorter += step->second;
    const std::uint64_t days_of_stocks = survey_.entries - steps_;
    const bool stands_out = usual->second * 2 >= steps_ && usual->second > shorter &&
                            shorter <= days_of_stocks * (2 + 2 * context_.grid.breaks.size());
    const bool serves = context_.grid.bar_length % usual->first == seconds{0};
    return stands_out && serves && !context_.settings.is_first_edition() ? std::optional{usual->first}
                                                                         : std::nullopt;
  }

  bool has_few_gaps(seconds length) const {
    const auto unbroken = survey_.steps.find(length);
    return unbroken != survey_.steps.end() && unbroken->second * 10 >= steps_ * 9;
  }

  Marks marks(const Hours::StampEvidence& evidence, const Timing& timing) {
    const auto [shown_by_rows, at_open, otherwise] = evidence;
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
    if (layout_.dialect.stamp != Marks::infer) {
      notes_.push_back(fmt::format("stamps mark the {} of each bar, as their column's name says",
                                   word(layout_.dialect.stamp)));
      return layout_.dialect.stamp;
    }
    const bool is_canonical = layout_.is_canonical() && !survey_.lacks_offsets;
    if (is_canonical && (shown_by_rows != Marks::start || !at_open)) return Marks::end;
    // A stock that seldom trades may miss the open by chance, and a start taken for an end is look-ahead.
    const bool is_chance = shown_by_rows == Marks::end && !otherwise && !has_few_gaps(timing.length);
    if (shown_by_rows == Marks::infer || is_chance || (is_canonical && !otherwise)) {
      file_.fail(fmt::format(
          "{}{}the rows at the open and the close do not show whether a stamp marks the start or the end of "
          "its bar; set data.stamp to \"start\" or \"end\"",
          timing.misfit, timing.misfit.empty() ? "" : ". If those are right, "));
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
