#pragma once

#include <string>
#include <vector>

#include "files/cash_file.hpp"
#include "files/history.hpp"
#include "files/renames.hpp"
#include "market/signal_board.hpp"
#include "mend/stream_builder.hpp"

namespace indaba::files {

/// The configured files as one mended stream of events. It holds universe.symbols alone if they are given.
/// Bad input throws InputError, from the constructor or from `read`.
class EventReader {
 public:
  enum class Purpose {
    backtest,
    warm_up,  ///< A feed goes on where the files end, so they may lack some stocks, or all.
  };

  /// The calendar must outlive the reader.
  EventReader(const config::Config& config, const market::Calendar& calendar);
  /// This one leaves out data.signals.
  EventReader(History history, const config::Config& config, const market::Calendar& calendar,
              Purpose purpose = Purpose::backtest);

  /// Appends the next few events, StreamStart first and StreamEnd last. Once those have all been given it
  /// appends nothing and returns false.
  bool read(std::vector<market::Event>& out);
  /// From 0 to 1.
  double progress() const { return history_.progress(); }

  /// See files/provenance.hpp. Both are complete once StreamEnd has been read.
  std::string provenance_json() const;
  std::vector<std::string> summary() const;

  const mend::Findings& findings() const { return builder_.findings(); }
  /// For a StreamBuilder that goes on where the files end.
  std::string memory() const { return builder_.memory(); }
  void listen(mend::Findings::Listener listener) { builder_.listen(std::move(listener)); }

 private:
  enum class Stage { before_start, streaming, ended };

  EventReader(std::vector<std::string> signal_names, const config::Config& config,
              const market::Calendar& calendar);

  void add_renamings(market::DayOpen& open);
  void finish(std::vector<market::Event>& out);
  std::vector<Input> inputs() const;
  std::vector<std::string> warnings() const;

  const market::Calendar* calendar_;
  Purpose purpose_;
  History history_;
  Renames renames_;
  Renames::Renamed renamed_;
  CashSource cash_;
  mend::StreamBuilder builder_;
  std::chrono::minutes bar_length_;
  std::vector<std::string> warnings_;  // Besides the history's.
  std::vector<std::string> signal_names_;
  std::vector<Input> signal_inputs_;
  market::SignalBoard signals_;
  Stage stage_ = Stage::before_start;
};

}  // namespace indaba::files
