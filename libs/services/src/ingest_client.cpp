#include "services/ingest_client.hpp"

#include <fmt/core.h>

namespace indaba::services {
namespace {

bus::SocketOptions ingest_connection(const config::BusSettings& settings) {
  constexpr std::size_t kMaxReplyBytes = 4 << 20;
  return {bus::Pattern::dealer,
          "bus.recovery",
          settings.recovery,
          settings.ingest_public_key,
          {},
          kMaxReplyBytes,
          1};
}

std::string ingests_share(const config::Config& config) {
  config::Config share;
  share.market = config.market;
  share.data = config.data;
  share.riskfree = config.riskfree;
  share.feed = config.feed;
  share.model.universe.symbols = config.model.universe.symbols;
  return config::to_json(share);
}

}  // namespace

wire::ChangeReply ask_ingest_to_change(const config::Config& config, bus::Context& context, bool apply,
                                       std::chrono::milliseconds patience) {
  const std::string request =
      encode(wire::RecoveryRequest{.configuration = ingests_share(config), .apply = apply});
  if (request.size() >= bus::SocketOptions{}.max_message_bytes - 1024)
    return {{}, "the lists of symbols are too long to send to ingest; together they may take about 60 kB"};

  bus::Loop loop;
  bus::Socket socket(loop.context(), context, ingest_connection(config.bus));
  bus::Timer deadline(loop);
  std::optional<wire::ChangeReply> answer;
  socket.receive([&](bus::Frames frames) {
    wire::RecoveryReply reply;
    if (!decode(frames.back(), reply)) return;
    answer = reply.change.value_or(
        wire::ChangeReply{{}, "ingest is of a version that takes no changes; upgrade it"});
    loop.stop();
  });
  deadline.after(patience, [&] { loop.stop(); });
  socket.send({request});
  loop.run();
  if (answer) return *answer;
  throw std::runtime_error(
      fmt::format("no answer from ingest on {} in {:g} s; is it running? It is safe to repeat the command.",
                  config.bus.recovery, std::chrono::duration<double>(patience).count()));
}

IngestWarnings::IngestWarnings(bus::Loop& loop, bus::Context& context, const config::BusSettings& settings,
                               Board& board)
    : socket_(loop.context(), context, ingest_connection(settings)), tick_(loop) {
  socket_.receive([&board](bus::Frames frames) {
    wire::RecoveryReply reply;
    if (!decode(frames.back(), reply)) return;
    for (const auto& bytes : reply.warnings) {
      if (wire::LogRecord record; decode(bytes, record)) board.keep_warning(record);
    }
  });
  const auto ask = [this] { socket_.send({encode(wire::RecoveryRequest{.wants_warnings = true})}); };
  tick_.every(std::chrono::seconds{5}, ask);
  ask();
}

}  // namespace indaba::services
