#pragma once

#include <optional>

#include "bus/context.hpp"
#include "wire/learner_messages.hpp"

namespace indaba::monitor {

/// Sends the learner one command. Empty if it does not answer in time.
std::optional<wire::AdminReply> ask_learner(bus::Context& context, const config::BusSettings& settings,
                                            const wire::AdminRequest& request,
                                            std::chrono::milliseconds patience);

}  // namespace indaba::monitor
