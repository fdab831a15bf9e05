#include "files/live_signals.hpp"

#include <algorithm>
#include <fstream>

#include "base/error.hpp"
#include "files/signals_file.hpp"

namespace indaba::files {
namespace {

/// A writer that is half way through a line would have 0.12 read for 0.1234.
bool is_being_appended_to(const std::filesystem::path& path, std::filesystem::file_time_type changed) {
  const auto age = std::filesystem::file_time_type::clock::now() - changed;
  if (path.extension() != ".csv" || std::chrono::abs(age) > std::chrono::seconds{2}) return false;
  std::ifstream file(path, std::ios::binary);
  const int last = file.seekg(-1, std::ios::end).get();
  return last != '\n' && last != '\r' && last != '\0';
}

}  // namespace

LiveSignals::LiveSignals(const config::Config& config, std::span<const market::Event> so_far, Host host)
    : settings_(config.data),
      calendar_(config::load_calendar(config.market)),
      host_(std::move(host)),
      names_(so_far.empty() ? read_signal_names(config)
                            : std::get<market::StreamStart>(so_far.front()).signals),
      board_(names_.size()) {
  for (const auto& event : so_far) follow_symbols(event);
  load();
}

void LiveSignals::add(std::span<const market::SignalReport> reports) {
  // Those of a stock that is yet to be listed are loaded when it is.
  std::vector<market::SignalReport> listed;
  std::ranges::copy_if(reports, std::back_inserter(listed),
                       [this](const auto& report) { return report.signal.stock < stock_count_; });
  board_.add(std::move(listed));
}

void LiveSignals::stamp(market::Event& event) {
  if (auto* start = std::get_if<market::StreamStart>(&event)) start->signals = names_;
  follow_symbols(event);
  if (std::holds_alternative<market::Slice>(event) || std::holds_alternative<market::DayClose>(event))
    refresh();
  board_.stamp(event);
}

void LiveSignals::follow_symbols(const market::Event& event) {
  const auto name = [this](const std::string& symbol, market::StockId stock) {
    stocks_[symbol] = stock;
    loaded_.reset();
  };
  if (const auto* start = std::get_if<market::StreamStart>(&event)) {
    for (const auto& symbol : start->symbols) name(symbol, stock_count_++);
  } else if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    for (const auto& listing : open->listings) name(listing.symbol, stock_count_++);
    for (const auto& renaming : open->renamings) name(renaming.symbol, renaming.stock);
  }
}

LiveSignals::Version LiveSignals::version_now() const {
  namespace fs = std::filesystem;
  Version version;
  std::error_code error;
  const auto note = [&version](const fs::path& path) {
    std::error_code ignored;
    version[path] = {fs::file_size(path, ignored), fs::last_write_time(path, ignored)};
  };
  note(settings_.signals);
  for (fs::directory_iterator entry{settings_.signals, error}, end; !error && entry != end;
       entry.increment(error)) {
    note(entry->path());
  }
  return version;
}

void LiveSignals::refresh() {
  const Version version = version_now();
  const auto is_unfinished = [](const auto& file) {
    return file.second.second != std::filesystem::file_time_type::min() &&
           is_being_appended_to(file.first, file.second.second);
  };
  if (loaded_ && (version == loaded_ || std::ranges::any_of(version, is_unfinished))) return;
  try {
    load();
  } catch (const InputError& error) {
    host_.warn("signals_unreadable", std::string{error.what()} + "; the signals stay as they were");
  }
}

void LiveSignals::load() {
  loaded_ = version_now();
  Signals read = read_signals(settings_, calendar_, names_, [this](const std::string& symbol) {
    const auto found = stocks_.find(symbol);
    return found == stocks_.end() ? std::nullopt : std::optional{found->second};
  });
  board_.clear();
  board_.add(std::move(read.reports));
  add(host_.brought());
  for (const auto& warning : read.warnings) {
    if (!warned_.contains(warning)) host_.warn("data_warning", warning);
  }
  warned_ = {read.warnings.begin(), read.warnings.end()};
}

}  // namespace indaba::files
