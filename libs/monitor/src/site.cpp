#include "monitor/site.hpp"

#include <fmt/format.h>

#include "figures.hpp"
#include "live_page.hpp"
#include "metrics.hpp"

namespace indaba::monitor {

HttpServer::Handler site_of(const services::Board& board, std::filesystem::path results_file) {
  return [&board, results_file = std::move(results_file)](const std::string& path) -> Response {
    constexpr int kCurvePoints = 600;
    const wire::Status status = board.status();
    if (path == "/healthz") {
      if (status.problems.empty()) return {.body = "ok\n"};
      return {.status = 503, .body = fmt::format("{}\n", fmt::join(status.problems, "\n"))};
    }
    if (path == "/metrics") return {200, "text/plain; version=0.0.4; charset=utf-8", metrics_text(status)};
    if (path == "/" && !results_file.empty()) {
      const auto warm_up = static_cast<std::int64_t>(figure(status, "warm_up_decisions"));
      const auto curve = store::ResultsReader(results_file).curve(warm_up, kCurvePoints);
      return {200, "text/html; charset=utf-8", page_html(status, curve, board.records(), board.warnings())};
    }
    return {.status = 404, .body = "not found; try /healthz or /metrics\n"};
  };
}

}  // namespace indaba::monitor
