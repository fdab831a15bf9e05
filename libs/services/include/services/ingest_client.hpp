#pragma once

#include "bus/context.hpp"
#include "bus/loop.hpp"
#include "bus/socket.hpp"
#include "config/config.hpp"
#include "services/board.hpp"
#include "wire/market_messages.hpp"

namespace indaba::services {

/// Has ingest compare its share of `config`, whose symbols are plain, with what it runs on; and with `apply`,
/// store the change and make it. It is safe to repeat. Throws std::runtime_error if there is no answer.
wire::ChangeReply ask_ingest_to_change(const config::Config& config, bus::Context& context, bool apply,
                                       std::chrono::milliseconds patience = std::chrono::minutes{1});

/// Keeps asking ingest for its warnings, and puts them on a board. So the learner's page has those too that
/// were logged while it was not listening, as a warm-up's are.
class IngestWarnings {
 public:
  IngestWarnings(bus::Loop& loop, bus::Context& context, const config::BusSettings& settings, Board& board);

 private:
  bus::Socket socket_;
  bus::Timer tick_;
};

}  // namespace indaba::services
