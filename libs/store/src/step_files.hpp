#pragma once

#include <future>

#include "store/result_store.hpp"
#include "store/staged_folder.hpp"
#include "store/text_file.hpp"

namespace indaba::store {

/// The CSV files that grow with each step. Spelling their numbers takes about as long as the model does, so
/// it is done on another thread, a batch at a time. A failure to write comes out of a later call.
class StepFiles {
 public:
  explicit StepFiles(const StagedFolder& folder);

  /// Before any row.
  void name_stocks(const std::vector<std::string>& symbols);
  void add(const Decision& decision);
  void add(const engine::Fill& fill, const std::string& symbol);
  void close();

 private:
  struct Batch {
    std::vector<Decision> decisions;
    std::vector<double> weights;  // The decisions', end to end.
    std::vector<std::pair<engine::Fill, std::string>> fills;
  };

  void hand_over_if_full();
  void write(Batch& batch);
  void write(const Decision& decision, std::span<const double> weights);
  void write(const engine::Fill& fill, const std::string& symbol);
  const std::string& text_of(market::Timestamp time, std::chrono::seconds utc_offset);

  Batch filling_;

  // The other thread's, while `written_` is pending.
  Batch writing_;
  TextFile pnl_;
  TextFile controls_;
  TextFile account_;
  TextFile fills_;
  market::Timestamp last_time_;
  std::string last_time_text_;

  std::future<void> written_;  // Last, so that destruction waits for it first.
};

/// Ends a row with these cells.
void end_row(std::string& row, std::span<const double> cells);

}  // namespace indaba::store
