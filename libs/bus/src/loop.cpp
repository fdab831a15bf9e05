#include "bus/loop.hpp"

#include <utility>

#include <boost/asio/io_context.hpp>
#include <boost/asio/post.hpp>
#include <boost/asio/steady_timer.hpp>

namespace indaba::bus {

struct Loop::Parts {
  boost::asio::io_context context{1};
};

Loop::Loop() : parts_(std::make_unique<Parts>()) {}
Loop::~Loop() = default;

boost::asio::io_context& Loop::context() { return parts_->context; }

void Loop::run() {
  parts_->context.run();
  parts_->context.restart();
}

void Loop::stop() { parts_->context.stop(); }

void Loop::post(std::function<void()> handler) { boost::asio::post(parts_->context, std::move(handler)); }

struct Timer::Parts {
  boost::asio::steady_timer timer;
  std::uint64_t generation = 0;  // Asio cannot cancel a wait that has already expired.
};

Timer::Timer(Loop& loop) : parts_(new Parts{boost::asio::steady_timer{loop.context()}}) {}
Timer::~Timer() = default;

void Timer::at(std::chrono::steady_clock::time_point time, std::function<void()> handler) {
  parts_->timer.expires_at(time);
  parts_->timer.async_wait([this, generation = ++parts_->generation,
                            handler = std::move(handler)](const boost::system::error_code& error) {
    if (!error && generation == parts_->generation) handler();
  });
}

void Timer::after(std::chrono::nanoseconds delay, std::function<void()> handler) {
  at(std::chrono::steady_clock::now() + delay, std::move(handler));
}

void Timer::every(std::chrono::nanoseconds period, std::function<void()> handler) {
  after(period, [this, period, handler = std::move(handler)] {
    every(period, handler);
    handler();
  });
}

void Timer::cancel() { ++parts_->generation; }

}  // namespace indaba::bus
