// From a configuration and this machine to the plain values that the engine takes.

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <fstream>

#include <fmt/format.h>

#include "base/error.hpp"
#include "config/config.hpp"

namespace indaba::config {
namespace {

model::InstructionSet chosen_instruction_set() {
  const auto available = model::available_instruction_sets();
  const char* wanted = std::getenv("INDABA_INSTRUCTION_SET");
  if (wanted == nullptr) return available.front();
  std::vector<std::string_view> names;
  for (const auto set : available) {
    if (name_of(set) == wanted) return set;
    names.push_back(name_of(set));
  }
  throw InputError(
      fmt::format("INDABA_INSTRUCTION_SET is {}, but this processor has {}", wanted, fmt::join(names, ", ")));
}

}  // namespace

double memory_limit() {
  double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA}) {
    if (rlimit set{}; getrlimit(resource, &set) == 0)
      limit = std::min(limit, static_cast<double>(set.rlim_cur));
  }
  std::string group;
  std::getline(std::ifstream{"/proc/self/cgroup"}, group);
  double bytes = 0;
  if (group.starts_with("0::") && std::ifstream{"/sys/fs/cgroup" + group.substr(3) + "/memory.max"} >> bytes)
    limit = std::min(limit, bytes);
  return limit;
}

Config resolved(Config config) {
  auto& tax = config.account.transfer_tax_percent;
  if (!tax) tax = load_calendar(config.market).transfer_tax_percent();
  config.is_stale_days_given = true;
  return config;
}

engine::Settings engine_settings(const Config& config) {
  engine::Settings settings{config.model, resolved(config).account, chosen_instruction_set(), memory_limit()};
  settings.model.experts.always_sums_pairs = config.was_stored_by_version_0_1;
  return settings;
}

}  // namespace indaba::config
