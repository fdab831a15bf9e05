#pragma once

#include <filesystem>
#include <memory>

#include "config/config.hpp"
#include "store/result_store.hpp"

namespace indaba::store {

class Database;

inline constexpr const char* kResultsFile = "results.sqlite";

/// The learner service's durable store. It refuses, with InputError, a file that is newer, damaged, or made
/// with another model or account.
class Results final : public ResultStore {
 public:
  Results(const std::filesystem::path& file, const config::Config& config);
  ~Results() override;

  Saved restore() override;
  void record_members(const std::vector<std::string>& symbols) override;
  void record_member_row(const MemberRow& row) override;
  void record_rename(const std::string& from, const std::string& to) override;
  void record_decision(const engine::Decision& decision) override;
  void record_fill(const engine::Fill& fill, const std::string& symbol) override;
  void record_experts(const std::vector<model::Expert>& experts, std::span<const double> wealth) override;
  void record_command(const Command& command) override;
  void record_checkpoint(const std::function<std::string()>& make) override;
  void commit(const StreamPosition& progress) override;

 private:
  std::unique_ptr<Database> database_;
  std::vector<std::int64_t> positions_;  // Of the members, and then of cash.
};

}  // namespace indaba::store
