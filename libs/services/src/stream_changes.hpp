#pragma once

#include "feeds/source.hpp"
#include "store/journal.hpp"
#include "wire/market_messages.hpp"

namespace indaba::services {

/// Ingest's share of `indabad change`: it judges a new configuration, and keeps the changes in the journal.
class StreamChanges {
 public:
  /// Throws InputError if `running` is not what the journal began with or was last changed to. The journal
  /// must outlive this.
  StreamChanges(config::Config running, store::Journal& journal);

  /// As in feeds::Resume.
  const std::vector<feeds::StreamChange>& all() const { return changes_; }

  struct Answer {
    wire::ChangeReply reply;
    std::vector<std::string>
        applied;  ///< Those of its differences that were stored and passed to the source.
  };
  /// `source` is null once the stream has ended. A failure to store throws; nothing else does.
  Answer consider(const std::string& configuration_json, bool apply, feeds::Source* source);

 private:
  std::vector<std::string> changeable_differences(const config::Config& wanted) const;
  std::vector<std::string> other_differences(const config::Config& wanted) const;
  void store(market::Date after, const config::Config& wanted);

  config::Config running_;
  store::Journal* journal_;
  std::vector<feeds::StreamChange> changes_;
};

}  // namespace indaba::services
