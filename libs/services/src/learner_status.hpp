#pragma once

#include "bus/follower.hpp"
#include "market/price_unit.hpp"
#include "store/result_store.hpp"

namespace indaba::services {

wire::Status learner_status(const engine::Engine& engine, const store::StreamPosition& progress,
                            const bus::Follower& follower, const market::PriceUnit& unit);

/// Which positions a flatten has left, in a sentence.
std::string describe_stalled_flatten(const engine::Engine& engine);

}  // namespace indaba::services
