#pragma once

#include <functional>
#include <memory>

#include "feeds/source.hpp"
#include "services/service.hpp"
#include "store/journal.hpp"

namespace indaba::services {

using SourceFactory = std::function<std::unique_ptr<feeds::Source>(feeds::Outlet&, feeds::Resume)>;

/// Ingest: it stores each of a source's events, publishes it, and serves it again to whoever missed it. It
/// finishes by itself once the stream has ended and the learner has stored it all. The journal must outlive
/// it.
std::unique_ptr<Service> start_ingest(const Surroundings& around, store::Journal& journal,
                                      const SourceFactory& open_source);

}  // namespace indaba::services
