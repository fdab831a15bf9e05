#include "services/log.hpp"

#include <unistd.h>

#include <future>

#include <spdlog/async.h>
#include <spdlog/details/null_mutex.h>
#include <spdlog/sinks/base_sink.h>

#include "base/text.hpp"
#include "services/log_lines.hpp"

namespace indaba::services {
namespace {

constexpr std::size_t kQueuedLines = 8192;
constexpr std::size_t kLongestText = 4000;

wire::LogRecord::Time wall_clock() {
  return std::chrono::floor<std::chrono::microseconds>(std::chrono::system_clock::now());
}

std::string bounded(std::string_view text) { return base::printable(text.substr(0, kLongestText)); }

/// Bypasses stdio, whose lock a stalled write would hold against the program's exit.
class StderrSink final : public spdlog::sinks::base_sink<spdlog::details::null_mutex> {
  void sink_it_(const spdlog::details::log_msg& message) override {
    const std::string line = std::string{message.payload.begin(), message.payload.end()} + '\n';
    for (std::string_view rest = line; !rest.empty();) {
      const auto written = ::write(STDERR_FILENO, rest.data(), rest.size());
      if (written < 0 && errno != EINTR) return;
      if (written > 0) rest.remove_prefix(written);
    }
  }
  void flush_() override {}
};

}  // namespace

/// One for the process, so that two services' lines come out in the order they were logged.
class LineWriter {
 public:
  static std::shared_ptr<LineWriter> shared() {
    static std::mutex mutex;
    static std::weak_ptr<LineWriter> only;
    const std::scoped_lock lock(mutex);
    auto writer = only.lock();
    if (!writer) only = writer = {new LineWriter, retire};
    return writer;
  }

  void write(const std::string& line) { logger_->log(spdlog::level::info, line); }

 private:
  LineWriter() : thread_(std::make_shared<spdlog::details::thread_pool>(kQueuedLines, 1)) {
    logger_ = std::make_shared<spdlog::async_logger>("indaba", std::make_shared<StderrSink>(), thread_,
                                                     spdlog::async_overflow_policy::overrun_oldest);
  }

  /// Lets it finish its lines, but does not wait for ever on a stderr that nobody reads.
  static void retire(LineWriter* writer) {
    std::packaged_task<void()> finish([writer] { delete writer; });
    const auto finished = finish.get_future();
    std::thread thread(std::move(finish));
    finished.wait_for(std::chrono::seconds{2}) == std::future_status::ready ? thread.join() : thread.detach();
  }

  std::shared_ptr<spdlog::logger> logger_;
  std::shared_ptr<spdlog::details::thread_pool> thread_;  // Last, so that it is joined first.
};

struct Log::Console {
  std::shared_ptr<LineWriter> writer = LineWriter::shared();
  bool terminal = isatty(STDERR_FILENO) == 1;
  bool colour = wants_colour(STDERR_FILENO);
};

Log::Log() = default;

Log::Log(std::string service, LogLevel least)
    : console_(std::make_unique<Console>()), least_(least), record_{std::move(service), wall_clock()} {}

Log::~Log() = default;

void Log::write(LogLevel level, std::string_view event, std::string_view message,
                std::vector<wire::LogField> fields) {
  if (!wants(level)) return;
  ++record_.sequence;
  record_.time = wall_clock();
  record_.level = level;
  record_.event = event;
  record_.message = bounded(message);
  record_.fields = std::move(fields);
  for (auto& field : record_.fields) {
    if (auto* text = std::get_if<std::string>(&field.value)) *text = bounded(*text);
  }
  console_->writer->write(console_->terminal ? readable_line(record_, console_->colour) : json_line(record_));
  if (listener_) listener_(record_);
}

}  // namespace indaba::services
