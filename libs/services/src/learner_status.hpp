#pragma once

#include "bus/follower.hpp"
#include "services/desk.hpp"

namespace indaba::services {

wire::Status learner_status(const Desk& desk, const store::Progress& progress, const bus::Follower& follower);

}  // namespace indaba::services
