#pragma once

#include <memory>

#include "services/service.hpp"
#include "store/result_store.hpp"

namespace indaba::services {

/// The learner: it follows the stream, and stores each decision with its place before it publishes it. It
/// finishes by itself when the stream ends. The results must outlive it.
std::unique_ptr<Service> start_learner(const Surroundings& around, store::ResultStore& results);

}  // namespace indaba::services
