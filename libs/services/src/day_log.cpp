#include "day_log.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "base/wording.hpp"

namespace indaba::services {

void DayLog::set_symbols(std::vector<std::string> symbols) {
  symbols_ = std::move(symbols);
  carried_.assign(symbols_.size(), 0);
}

void DayLog::follow(const market::Event& event, Log& log) {
  if (!log.wants(LogLevel::info)) return;
  if (const auto* start = std::get_if<market::StreamStart>(&event)) set_symbols(start->symbols);
  if (const auto* open = std::get_if<market::DayOpen>(&event)) log_event(*open, log);
  if (const auto* close = std::get_if<market::DayClose>(&event)) log_event(*close, log);
  if (const auto* slice = std::get_if<market::Slice>(&event); slice != nullptr && slice->in_window) {
    ++bars_;
    for (std::size_t stock = 0; stock < carried_.size(); ++stock)
      carried_[stock] += slice->stock_bars[stock].traded() ? 0 : 1;
  }
}

void DayLog::log_event(const market::DayOpen& open, Log& log) {
  const market::Session& session = open.session;
  const auto clock = [&](market::Timestamp time) {
    return market::format_time(time, session.utc_offset).substr(11, 5);
  };
  const std::string date = market::format_date(session.date);
  level_ = open.warm_up ? LogLevel::debug : LogLevel::info;
  log.write(level_, "open",
            fmt::format("{} is open from {} to {}", date, clock(session.open), clock(session.close)),
            {{"date", date}});
  for (const auto& [symbol, history] : open.listings) {
    symbols_.push_back(symbol);
    carried_.push_back(0);
    log.write(LogLevel::info, "listed",
              fmt::format("{} joins the stream on {}, with {} of history", symbol, date,
                          base::counted(history.size(), "day")),
              {{"symbol", symbol}});
  }
  for (const auto& [stock, symbol] : open.renamings) {
    log.write(level_, "corporate_action",
              fmt::format("{} is called {} from {}", symbols_[stock], symbol, date),
              {{"symbol", symbols_[stock]}});
  }
  for (const auto& [stock, split, dividend, factor, delisted_at] : open.adjustments) {
    log.write(
        level_, "corporate_action",
        delisted_at
            ? fmt::format("{} is delisted, at {} a share", symbols_[stock], *delisted_at)
            : fmt::format("{}: {} shares for one and a dividend of {}; earlier prices are scaled by {:.6g}",
                          symbols_[stock], split, dividend, factor),
        {{"symbol", symbols_[stock]}});
  }
}

void DayLog::log_event(const market::DayClose& close, Log& log) {
  std::vector<std::string> missing;
  for (std::size_t stock = 0; stock < symbols_.size(); ++stock) {
    if (!followed_.empty() && !std::ranges::binary_search(followed_, symbols_[stock])) continue;
    if (close.stock_bars[stock].quality == market::Quality::carried) {
      missing.push_back(symbols_[stock] + " all day");
    } else if (close.stock_bars[stock].traded() && carried_[stock] > 0) {
      missing.push_back(fmt::format("{} {}", symbols_[stock], carried_[stock]));
    }
  }
  if (!missing.empty()) {
    log.write(level_, "missing_bars",
              fmt::format("bars missing today, and carried: {}", fmt::join(missing, ", ")));
  }
  log.write(level_, "close",
            bars_ > 0 ? fmt::format("closed, after {} bars in the window", bars_) : "closed");
  bars_ = 0;
  std::ranges::fill(carried_, 0);
}

}  // namespace indaba::services
