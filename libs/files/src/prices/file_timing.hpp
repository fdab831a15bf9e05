#pragma once

#include "market/observation.hpp"
#include "prices/survey.hpp"

namespace indaba::files {

/// What the user gave a file as.
enum class Role { bars, daily, either };

/// How a file's stamps become the times of observations.
struct Timing {
  market::Observation::Kind kind = market::Observation::Kind::daily;
  bool in_utc = false;            ///< Where a stamp has no offset, and data.timezone is not set.
  std::chrono::seconds to_end{};  ///< From a stamp to the end of its bar or second.
  std::chrono::seconds length{};  ///< Of a bar or second.
  bool straddles_the_open = false;
  bool is_on_the_clock = false;      ///< The bars are counted from midnight.
  bool runs_past_the_close = false;  ///< The last bar of the session holds trades from after it.

  std::optional<Period> period;                 ///< Of bars that are longer than a day.
  std::optional<market::Date> extra_last_date;  ///< Its rows are within the period of those before.

  std::string misfit;  ///< How the rows do not fit the calendar, if they do not.
};

/// Says in `notes` what it inferred, and in `warnings` where the rows contradict a setting. If the survey
/// leaves a doubt, throws InputError naming the key that settles it.
Timing infer_timing(const InputFile& file, const Layout& layout, const Survey& survey, Role role,
                    const Context& context, Notes& notes, Notes& warnings);

}  // namespace indaba::files
