#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "market/observation.hpp"
#include "support/process.hpp"

namespace indaba::test {

inline const std::string kFeedKey = "k3y-0f-the-m0ck";
inline const std::string kFeedSecret = "s3cret-0f-the-m0ck";

using Words = std::vector<std::string>;

inline Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

struct Play {
  std::string kind = "yahoo";  ///< Of feed. Alpaca's market is New York, and the others' is the JSE.
  std::string first_day = "2024-03-07";
  int days = 2;
  int history_days = 0;  ///< Of those, how many at the start have daily bars alone.
  /// May change each observation, or return false to leave it out.
  std::function<bool(market::Observation&)> edit;
  std::vector<market::CorporateAction> actions;
};

/// Four synthetic stocks as canonical files, and a mock vendor on loopback that serves them. In the vendor's
/// copy, the second stock's bars are in rand for an hour of the last day, if the market is the JSE.
class Stage {
 public:
  explicit Stage(Play play);

  /// Starts the vendor, with the options of vendors/server.py.
  void serve(const Words& options = {});
  /// With a new certificate for `name`, which is trusted as feed.ca_file.
  void serve_tls(const std::string& name, const Words& options = {});

  /// Overrides for a backtest of the files, and for a rehearsal against the vendor between two times.
  Words backtest() const;
  Words live(const std::string& from, const std::string& until) const;

  /// `2024-03-07T09:00` on the exchange's clock, as an instant and in full.
  market::Timestamp at(const std::string& wall_time) const;
  std::string spelled(const std::string& wall_time) const { return calendar.zone().format(at(wall_time)); }

  struct Request {
    market::Timestamp time;
    std::string path;
    std::string fault;
  };
  std::vector<Request> requests() const;

  TempDir folder;
  market::Calendar calendar;
  Words symbols;
  std::string url;

 private:
  void write_files();

  Play play_;
  Words tls_settings_;
  std::unique_ptr<Process> vendor_;
};

}  // namespace indaba::test
