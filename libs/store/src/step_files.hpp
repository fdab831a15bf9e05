#pragma once

#include <future>

#include "controls_file.hpp"
#include "store/result_store.hpp"
#include "store/staged_folder.hpp"
#include "store/text_file.hpp"

namespace indaba::store {

/// The CSV files that grow with each step. Spelling their numbers takes about as long as the model does, so
/// it is done on another thread, a batch at a time. A failure to write comes out of a later call.
class StepFiles {
 public:
  explicit StepFiles(const StagedFolder& folder);

  /// Gives account.csv the columns for deposits and withdrawals. Call it before any decision.
  void show_transfers() { shows_transfers_ = true; }
  /// Before the first decision, and whenever they change.
  void set_members(const std::vector<std::string>& symbols);
  void rename(const std::string& from, const std::string& to) { columns_.rename(from, to); }
  std::vector<std::string> ever_members() const { return columns_.ever_members(); }

  void add(const MemberRow& row);
  void add(const engine::Decision& decision);
  void add(const engine::Fill& fill, const std::string& symbol);
  void close();

 private:
  struct Batch {
    std::vector<engine::Decision> decisions;
    std::vector<double> weights;  // The decisions', end to end.
    std::vector<std::pair<engine::Fill, std::string>> fills;
  };

  void hand_over_if_full();
  void write(Batch& batch);
  void write(const engine::Decision& decision, std::span<const double> weights);
  void write(const engine::Fill& fill, const std::string& symbol);
  const std::string& text_of(market::Timestamp time, std::chrono::seconds utc_offset);

  std::filesystem::path controls_path_;
  ControlsColumns columns_;
  std::uint64_t decisions_ = 0;
  bool shows_transfers_ = false;
  TextFile members_;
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
