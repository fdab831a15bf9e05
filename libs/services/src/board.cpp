#include "services/board.hpp"

#include <algorithm>

namespace indaba::services {
namespace {

constexpr std::size_t kRecordsKept = 100;
constexpr std::ptrdiff_t kWarningsKeptOfEachEvent = 10;
constexpr std::size_t kWarningsKept = 100;
constexpr std::chrono::seconds kStaleAfter{30};

}  // namespace

void Board::post(wire::Status status) {
  const std::scoped_lock lock(mutex_);
  status_ = std::move(status);
  posted_ = std::chrono::steady_clock::now();
}

void Board::post(wire::LogRecord record) {
  keep_warning(record);
  const std::scoped_lock lock(mutex_);
  if (records_.size() == kRecordsKept) records_.pop_front();
  records_.push_back(std::move(record));
}

void Board::keep_warning(const wire::LogRecord& record) {
  if (record.level < config::LogLevel::warning) return;
  const auto is_alike = [&record](const wire::LogRecord& kept) {
    return kept.service == record.service && kept.event == record.event;
  };
  const std::scoped_lock lock(mutex_);
  const auto same = std::ranges::find_if(warnings_, [&](const wire::LogRecord& kept) {
    return is_alike(kept) && kept.message == record.message;
  });
  if (same != warnings_.end() && same->time >= record.time) return;
  if (same != warnings_.end()) warnings_.erase(same);
  warnings_.insert(std::ranges::upper_bound(warnings_, record.time, {}, &wire::LogRecord::time), record);
  if (std::ranges::count_if(warnings_, is_alike) > kWarningsKeptOfEachEvent)
    warnings_.erase(std::ranges::find_if(warnings_, is_alike));
  if (warnings_.size() > kWarningsKept) warnings_.erase(warnings_.begin());
}

wire::Status Board::status() const {
  const std::scoped_lock lock(mutex_);
  wire::Status status = status_;
  if (std::chrono::steady_clock::now() - posted_ > kStaleAfter)
    status.problems.emplace_back("the service is stuck");
  return status;
}

std::vector<wire::LogRecord> Board::records() const {
  const std::scoped_lock lock(mutex_);
  return {records_.begin(), records_.end()};
}

std::vector<wire::LogRecord> Board::warnings() const {
  const std::scoped_lock lock(mutex_);
  return warnings_;
}

}  // namespace indaba::services
