#include "feeds/live.hpp"
#include "push/push_receiver.hpp"
#include "vendors/alpaca_stream.hpp"
#include "vendors/poller.hpp"

namespace indaba::feeds {
namespace {

using config::FeedKind;

class LiveSource final : public Source {
 public:
  LiveSource(boost::asio::io_context& loop, const config::Config& config, const market::Calendar& calendar,
             Outlet& outlet, Resume resume, bus::Context& context)
      : plan_(make_plan(config, calendar)),
        clock_(Clock::make(loop, plan_.settings,
                           [&outlet] {
                             outlet.log(config::LogLevel::info, "rehearsal_ended",
                                        "the clock has reached feed.rehearse_until, and stands still");
                           })),
        feed_{plan_, calendar, *clock_},
        intake_(feed_, plan_, config, outlet, std::move(resume)),
        push_receiver_(feed_, intake_, outlet, config.data.signals_known) {
    if (plan_.settings.kind == FeedKind::push) {
      push_socket_.emplace(loop, context, push_socket_options(plan_));
    } else {
      poller_.emplace(feed_, make_vendor(feed_), intake_);
    }
    if (plan_.settings.kind == FeedKind::alpaca && plan_.rules.intraday) stream_.emplace(feed_);
    spawn(loop, run());
  }

  PreparedChange prepare(const StreamSettings& wanted) override { return intake_.prepare(wanted); }

 private:
  Task<> run() {
    co_await intake_.start();
    if (stream_) {
      co_await stream_->run(*poller_, intake_);
    } else if (poller_) {
      co_await poller_->run();
    } else {
      intake_.set_listening(true);
      intake_.release(clock_->now());
      push_socket_->receive(
          [this](bus::Frames request) { push_socket_->reply(request, push_receiver_.take(request.back())); });
    }
  }

  Plan plan_;
  std::unique_ptr<Clock> clock_;
  FeedContext feed_;
  Intake intake_;
  std::optional<Poller> poller_;
  std::optional<AlpacaStream> stream_;
  PushReceiver push_receiver_;
  std::optional<bus::Socket> push_socket_;
};

}  // namespace

std::unique_ptr<Source> open_live_source(boost::asio::io_context& loop, const config::Config& config,
                                         const market::Calendar& calendar, Outlet& outlet, Resume resume,
                                         bus::Context& context) {
  return std::make_unique<LiveSource>(loop, config, calendar, outlet, std::move(resume), context);
}

}  // namespace indaba::feeds
