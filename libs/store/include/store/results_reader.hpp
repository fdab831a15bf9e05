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

  struct CurvePoint {
    std::string time;
    double wealth = 1;
    double wealth_net = 1;
    double equity = 0;
  };

  explicit ResultsReader(const std::filesystem::path& file);
  ~ResultsReader();

  config::Config configuration();
  Progress progress();
  std::vector<Command> commands();
  std::vector<std::string> universe();

  // Both count from 1. A decision's weights are valid until the next call.
  std::optional<Decision> decision(std::uint64_t sequence);
  std::optional<NamedFill> fill(std::uint64_t number);

  /// At most `points` of the steps after the first `skipped`, evenly spaced and ending with the latest.
  std::vector<CurvePoint> curve(std::int64_t skipped, int points);

  void read_into(Recorder& recorder);

 private:
  std::unique_ptr<Database> database_;
  std::vector<double> weights_;
};

}  // namespace indaba::store
