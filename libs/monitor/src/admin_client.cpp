#include "monitor/admin_client.hpp"

#include "bus/loop.hpp"
#include "bus/socket.hpp"

namespace indaba::monitor {

std::optional<wire::AdminReply> ask_learner(bus::Context& context, const config::BusSettings& settings,
                                            const wire::AdminRequest& request,
                                            std::chrono::milliseconds patience) {
  constexpr std::size_t kMaxReplyBytes = 4 << 20;
  bus::Loop loop;
  bus::Socket admin(
      loop.context(), context,
      {bus::Pattern::dealer, "bus.admin", settings.admin, settings.learner_public_key, {}, kMaxReplyBytes});
  bus::Timer deadline(loop);
  std::optional<wire::AdminReply> answer;
  admin.receive([&](bus::Frames frames) {
    if (wire::AdminReply reply; decode(frames.back(), reply)) {
      answer = std::move(reply);
      loop.stop();
    }
  });
  deadline.after(patience, [&] { loop.stop(); });
  admin.send({encode(request)});
  loop.run();
  return answer;
}

}  // namespace indaba::monitor
