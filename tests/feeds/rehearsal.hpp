#pragma once

#include <map>

#include <gmock/gmock.h>

#include "bus/context.hpp"
#include "bus/loop.hpp"
#include "feeds/source.hpp"
#include "stage.hpp"

namespace indaba::feeds {

/// Stands in for ingest: it keeps what a source gives it, across the source's restarts.
class Rehearsal : public Outlet {
 public:
  /// Starts a source, or restarts it, without running the loop.
  void start(const test::Words& overrides);
  /// Starts one and runs it until feed.rehearse_until.
  void run(const test::Words& overrides);
  /// As `indabad change` would, once the stream has an event at or after this time.
  void change_at(market::Timestamp time, StreamSettings settings) { planned_ = {time, std::move(settings)}; }
  void change(const StreamSettings& settings);
  /// So that the next start is as on a new state folder.
  void forget();

  /// Whether the events are those of a backtest with these overrides, but for the marks of the warm-up.
  testing::AssertionResult equals_backtest(const test::Words& overrides) const;

  template <class Kind>
  std::vector<Kind> all() const {
    std::vector<Kind> found;
    for (const auto& event : events) {
      if (const auto* match = std::get_if<Kind>(&event)) found.push_back(*match);
    }
    return found;
  }

  void emit(std::span<const market::Event> batch, Timeliness timeliness) override;
  bool has_room() const override { return true; }
  void hold(std::span<const market::Observation> observations) override;
  void hold(const market::CorporateAction& action) override { held_actions_.push_back(action); }
  std::span<const std::string> signal_names() const override { return {}; }
  bool hold(std::span<const market::SignalReport> /*signals*/) override { return false; }
  void describe(const std::string& json) override { provenance = json; }
  void log(config::LogLevel level, std::string_view event, const std::string& message) override;
  void count(std::string_view what, double amount) override { counts[std::string{what}] += amount; }
  void set_alarm(const std::string& reason) override { alarms.push_back(reason); }

  std::vector<market::Event> events;
  std::vector<market::Timestamp> back_filled;  ///< The ends of such slices.
  std::string logged;                          ///< A line for each: `event: message`.
  std::map<std::string, double> counts;
  std::vector<std::string> alarms;
  std::string provenance;

  bus::Context context{config::BusSettings{}};
  std::unique_ptr<bus::Loop> loop;
  /// Called with each event that is logged.
  std::function<void(std::string_view)> on_log;

 private:
  Resume resume() const;

  std::vector<market::Observation> held_;
  std::vector<market::CorporateAction> held_actions_;
  std::vector<StreamChange> changes_;
  std::optional<std::pair<market::Timestamp, StreamSettings>> planned_;
  std::optional<market::Calendar> calendar_;
  std::unique_ptr<Source> source_;
};

}  // namespace indaba::feeds
