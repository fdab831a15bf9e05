#include "feed_clock.hpp"

#include <algorithm>

#include <boost/asio/co_spawn.hpp>
#include <boost/asio/io_context.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/system_timer.hpp>
#include <boost/asio/use_awaitable.hpp>

namespace indaba::feeds {
namespace {

namespace asio = boost::asio;
using market::Timestamp;

class SystemClock final : public Clock {
 public:
  explicit SystemClock(asio::io_context& loop) : loop_(&loop) {}

  Timestamp now() const override {
    return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  }

  Task<> sleep_until(Timestamp time) override {
    asio::system_timer timer(*loop_, time);
    co_await timer.async_wait(asio::use_awaitable);
  }

  Timer& add_timer(std::function<void()> action) override {
    return timers_.emplace_back(*loop_, std::move(action));
  }

 private:
  class SystemTimer final : public Timer {
   public:
    SystemTimer(asio::io_context& loop, std::function<void()> action)
        : timer_(loop), action_(std::move(action)) {}

    void set(Timestamp time) override {
      if (std::exchange(time_, time) == time) return;
      timer_.cancel();
      if (time == Timestamp::max()) return;
      timer_.expires_at(time);
      timer_.async_wait([this, time](const boost::system::error_code& cancelled) {
        if (cancelled || time != time_) return;
        time_ = Timestamp::max();
        action_();
      });
    }

   private:
    asio::system_timer timer_;
    std::function<void()> action_;
    Timestamp time_ = Timestamp::max();
  };

  asio::io_context* loop_;
  std::list<SystemTimer> timers_;
};

class RehearsalClock final : public Clock {
 public:
  RehearsalClock(Timestamp from, Timestamp until, std::function<void()> on_end)
      : now_(from), until_(until), on_end_(std::move(on_end)) {}

  Timestamp now() const override { return now_; }

  Task<> sleep_until(Timestamp time) override {
    notice(time);
    co_await give_way();
    while (time > until_) co_await give_way(std::chrono::hours{24});
  }

  Timer& add_timer(std::function<void()> action) override { return timers_.emplace_back(std::move(action)); }

  void notice(Timestamp time) override {
    const Timestamp end = std::clamp(time, now_, until_);
    while (!timers_.empty()) {
      RehearsalTimer& first = *std::ranges::min_element(timers_, {}, &RehearsalTimer::due);
      if (first.due > end) break;
      now_ = std::max(now_, std::exchange(first.due, Timestamp::max()));
      first.action();
    }
    now_ = end;
    if (time > until_ && on_end_) std::exchange(on_end_, nullptr)();
  }

 private:
  struct RehearsalTimer final : Timer {
    explicit RehearsalTimer(std::function<void()> when_due) : action(std::move(when_due)) {}
    void set(Timestamp time) override { due = time; }

    std::function<void()> action;
    Timestamp due = Timestamp::max();
  };

  Timestamp now_;
  Timestamp until_;
  std::function<void()> on_end_;
  std::list<RehearsalTimer> timers_;
};

}  // namespace

std::unique_ptr<Clock> Clock::make(asio::io_context& loop, const config::FeedSettings& settings,
                                   std::function<void()> on_end) {
  if (!settings.rehearse_from) return std::make_unique<SystemClock>(loop);
  return std::make_unique<RehearsalClock>(*settings.rehearse_from, *settings.rehearse_until,
                                          std::move(on_end));
}

void spawn(asio::io_context& loop, Task<> task) {
  asio::co_spawn(loop, std::move(task), [](const std::exception_ptr& error) {
    if (error) std::rethrow_exception(error);
  });
}

Task<> give_way(std::chrono::milliseconds duration) {
  asio::steady_timer timer(co_await asio::this_coro::executor, duration);
  co_await timer.async_wait(asio::use_awaitable);
}

}  // namespace indaba::feeds
