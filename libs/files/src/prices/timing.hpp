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
};

/// Says in `notes` what it inferred, and in `warnings` where the rows contradict a setting. If the survey
/// leaves a doubt, throws InputError naming the key that settles it.
Timing infer_timing(const InputFile& file, const Layout& layout, const Survey& survey, Role role,
                    const Context& context, Notes& notes, Notes& warnings);

}  // namespace indaba::files
