#include "data_options.hpp"

#include "files/symbols.hpp"

namespace indaba::replay {

void DataOptions::add_to(cli::Command& command) {
  command.option("--bars", bars, "Intraday bars or trades: a file or a folder")
      .option("--daily", daily, "Daily bars: a file or a folder")
      .flag("--strict", strict, "Stop at data that needs a repair");
}

config::Config DataOptions::load(cli::ConfigSource source) const {
  if (!bars.empty()) source.overrides.push_back("data.bars=" + std::filesystem::absolute(bars).string());
  if (!daily.empty()) source.overrides.push_back("data.daily=" + std::filesystem::absolute(daily).string());
  if (strict) source.overrides.emplace_back("data.strict=true");
  return files::with_plain_symbols(source.load());
}

}  // namespace indaba::replay
