// From a bar leaving ingest to its controls reaching a subscriber, over loopback TCP. This process plays both
// ends, so that one clock times it. Each bar goes once to the real learner and once to a bare relay.

#include <thread>

#include <benchmark/benchmark.h>
#include <zmq_addon.hpp>

#include "bench/timing.hpp"
#include "config/config.hpp"
#include "support/market.hpp"
#include "support/process.hpp"
#include "support/study.hpp"
#include "wire/market_messages.hpp"

namespace indaba::bench {
namespace {

using namespace std::chrono_literals;

constexpr int kPatienceMs = 10'000;
const std::string kJournalId = "benchmark";

class Ends {
 public:
  Ends(zmq::context_t& context, const std::string& market, const std::string& controls)
      : market_(context, zmq::socket_type::xpub), controls_(context, zmq::socket_type::sub) {
    for (auto* socket : {&market_, &controls_}) {
      socket->set(zmq::sockopt::rcvtimeo, kPatienceMs);
      socket->set(zmq::sockopt::linger, 0);
    }
    market_.bind(market);
    controls_.set(zmq::sockopt::subscribe, "controls/");
    controls_.connect(controls);
    receive(market_);                    // Its subscription.
    std::this_thread::sleep_for(500ms);  // Ours.
  }

  void publish(std::string_view topic, const std::string& body) {
    market_.send(zmq::buffer(topic), zmq::send_flags::sndmore);
    market_.send(zmq::buffer(body));
  }

  double round_trip_us(const std::string& event) {
    std::this_thread::sleep_for(500us);  // Live bars find the services idle.
    return microseconds_of([&] {
      publish(wire::kEventTopic, event);
      receive(controls_);
    });
  }

  void await_controls() { receive(controls_); }

 private:
  static void receive(zmq::socket_t& socket) {
    std::vector<zmq::message_t> frames;
    if (!zmq::recv_multipart(socket, std::back_inserter(frames))) throw std::runtime_error("no answer");
  }

  zmq::socket_t market_;
  zmq::socket_t controls_;
};

void bar_to_controls(benchmark::State& state) {
  const test::Study study(1, 15);
  const auto bus = config::load(study.config_file()).bus;
  const std::string relay_in = "tcp://127.0.0.1:" + std::to_string(test::free_port());
  const std::string relay_out = "tcp://127.0.0.1:" + std::to_string(test::free_port());
  const test::Process learner_process(study.indabad("learner"));
  const test::Process relay_process({INDABA_BARE_RELAY, relay_in, relay_out, study / "relayed"});
  zmq::context_t context;
  Ends learner(context, bus.market, bus.controls);
  Ends relay(context, relay_in, relay_out);

  std::vector<double> ours;
  std::vector<double> bare;
  for ([[maybe_unused]] auto run : state) {
    std::uint64_t sequence = 0;
    std::uint32_t crc32 = 0;
    for (const auto& event : test::synthetic_events({.days = 60, .stocks = 15})) {
      const std::string bytes = wire::encode_event(kJournalId, ++sequence, false, event, crc32);
      crc32 = wire::crc32_of(bytes);
      if (const auto* slice = std::get_if<market::Slice>(&event); slice != nullptr && slice->in_window) {
        ours.push_back(learner.round_trip_us(bytes));
        bare.push_back(relay.round_trip_us(bytes));
        continue;
      }
      learner.publish(wire::kHeartbeatTopic, encode(wire::Heartbeat{kJournalId, sequence - 1}));
      learner.publish(wire::kEventTopic, bytes);
      for (int steps = std::holds_alternative<market::DayClose>(event) ? 2 : 0; steps > 0; --steps)
        learner.await_controls();
      std::this_thread::sleep_for(3ms);
    }
  }
  state.counters = {{"median_us", median(ours)},
                    {"p99_us", quantile(ours, 0.99)},
                    {"p999_us", quantile(ours, 0.999)},
                    {"relay_median_us", median(bare)},
                    {"relay_p99_us", quantile(bare, 0.99)},
                    {"relay_p999_us", quantile(bare, 0.999)},
                    {"ratio", median(ours) / median(bare)}};
}
BENCHMARK(bar_to_controls)->Iterations(1);

}  // namespace
}  // namespace indaba::bench
