#pragma once

#include <functional>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "market/signal_board.hpp"

namespace indaba::files {

/// The signals from outside of a live stream: those of data.signals, which it reads again when that changes,
/// and those that a feed brings.
class LiveSignals {
 public:
  struct Host {
    /// What the feed has brought that still counts.
    std::function<std::vector<market::SignalReport>()> brought;
    std::function<void(std::string_view event, const std::string& message)> warn;
  };

  /// `so_far` is the stream's start and its opens, if it has begun. Throws InputError if the files cannot be
  /// read now; later faults are warnings.
  LiveSignals(const config::Config& config, std::span<const market::Event> so_far, Host host);

  const std::vector<std::string>& names() const { return names_; }
  /// Takes what the feed has just brought.
  void add(std::span<const market::SignalReport> reports);
  /// Puts the signals into the stream's next event.
  void stamp(market::Event& event);

 private:
  /// Each file's size and time of change.
  using Version = std::map<std::filesystem::path, std::pair<std::uintmax_t, std::filesystem::file_time_type>>;

  void follow_symbols(const market::Event& event);
  Version version_now() const;
  void refresh();
  void load();

  config::DataSettings settings_;
  market::Calendar calendar_;
  Host host_;
  std::vector<std::string> names_;
  std::map<std::string, market::StockId> stocks_;  // By every symbol that each has had.
  market::StockId stock_count_ = 0;
  market::SignalBoard board_;
  std::optional<Version> loaded_;  // Empty when the stocks have changed.
  std::set<std::string> warned_;
};

}  // namespace indaba::files
