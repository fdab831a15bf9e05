#pragma once

#include <filesystem>
#include <memory>

#include "config/config.hpp"
#include "store/result_store.hpp"

namespace indaba::store {

class Database;

inline constexpr const char* kResultsFile = "results.sqlite";

/// The learner service's durable ledger. It refuses, with InputError, a file that is newer, damaged, or made
/// with another model or account.
class Results final : public ResultStore {
 public:
  Results(const std::filesystem::path& file, const config::Config& config);
  ~Results() override;

  Saved restore() override;
  void record_universe(const std::vector<std::string>& symbols) override;
  void record_decision(const Decision& decision) override;
  void record_fill(const engine::Fill& fill, const std::string& symbol) override;
  void record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) override;
  void record_command(const Command& command) override;
  void record_checkpoint(const std::function<std::string()>& make) override;
  void commit(const Progress& progress) override;

 private:
  std::unique_ptr<Database> database_;
};

}  // namespace indaba::store
