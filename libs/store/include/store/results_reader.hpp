#pragma once

#include <filesystem>
#include <memory>

#include "config/config.hpp"
#include "store/result_store.hpp"

namespace indaba::store {

class Database;

/// A live run's results as they stood on opening. The service may go on meanwhile.
class ResultsReader {
 public:
  struct NamedFill {
    engine::Fill fill;
    std::string symbol;
  };

  struct StoredDecision {
    engine::Decision decision;
    std::vector<std::size_t> members;  ///< Those of its weights, as places in universe().
  };

  struct CurvePoint {
    std::string time;
    double wealth = 1;
    double wealth_net = 1;
    double account_wealth = 1;
  };

  explicit ResultsReader(const std::filesystem::path& file);
  ~ResultsReader();

  const RunSettings& settings() const { return settings_; }
  StreamPosition progress();
  /// Every stock that has been a member, as it is now called, in the order in which they joined.
  const std::vector<std::string>& universe() const { return universe_; }
  std::vector<MemberRow> member_rows();

  // Both count from 1. A decision is valid until the next call.
  const StoredDecision* decision(std::uint64_t sequence);
  std::optional<NamedFill> fill(std::uint64_t number);

  /// At most `points` of the steps after the first `skipped`, evenly spaced and ending with the latest.
  std::vector<CurvePoint> curve(std::int64_t skipped, int points);

  void read_into(Recorder& recorder);

 private:
  void read_weights(std::uint64_t sequence);
  void read_transfers(std::uint64_t sequence, engine::Statement& account);

  std::unique_ptr<Database> database_;
  RunSettings settings_;
  std::vector<std::string> universe_;
  std::int64_t cash_position_ = 0;
  StoredDecision stored_;
  std::vector<double> weights_;
};

}  // namespace indaba::store
