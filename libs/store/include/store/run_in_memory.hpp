#pragma once

#include <deque>
#include <memory>

#include "store/result_table.hpp"
#include "store/run_summary.hpp"

namespace indaba::store {

class ControlsColumns;

/// Keeps what a backtest's folder would hold, for a host that wants no files.
class RunInMemory final : public RunSummary {
 public:
  RunInMemory();
  ~RunInMemory() override;

  void record_members(const std::vector<std::string>& symbols) override;
  void record_member_row(const MemberRow& row) override;
  void record_rename(const std::string& from, const std::string& to) override;
  void record_decision(const engine::Decision& decision) override;
  void record_fill(const engine::Fill& fill, const std::string& symbol) override;

  /// Gives the text of run.json.
  std::string finish(const config::Config& config, const std::string& provenance_json);

  /// Their steps have no weights.
  const std::deque<engine::Decision>& decisions() const { return decisions_; }

  // Each has the columns of the CSV file of that name.
  ResultTable pnl_table() const;
  ResultTable controls_table() const;
  ResultTable experts_table() const;
  ResultTable fills_table() const;
  ResultTable account_table() const;
  ResultTable members_table() const;

 private:
  /// The columns `time` and `step`.
  ResultTable steps() const;

  // The long lists are deques, which grow without copying.
  std::deque<engine::Decision> decisions_;
  std::vector<double> weights_;  // The decisions', end to end.
  std::unique_ptr<ControlsColumns> columns_;
  std::deque<engine::Fill> fills_;
  Labels fill_symbols_;
  std::vector<MemberRow> member_rows_;
};

}  // namespace indaba::store
