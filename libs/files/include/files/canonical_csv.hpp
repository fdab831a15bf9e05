#pragma once

#include <string>
#include <vector>

#include "market/events.hpp"

namespace indaba::files {

/// Writes a stream's traded bars as canonical CSV: its slices if it is intraday, and else its days.
class CanonicalCsv {
 public:
  /// The volume is left blank for a stock that is false in `volume_is_known`, since a daily row with one
  /// price and a volume of 0 would read back as a filler.
  explicit CanonicalCsv(std::vector<bool> volume_is_known) : volume_is_known_(std::move(volume_is_known)) {}

  void append(std::string& out, const market::Event& event);

 private:
  void append_rows(std::string& out, const std::string& stamp,
                   const std::vector<market::StockBar>& stock_bars) const;

  std::vector<bool> volume_is_known_;
  market::StreamStart start_;
  market::Session session_;
};

}  // namespace indaba::files
