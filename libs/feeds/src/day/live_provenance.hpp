#pragma once

// The live feeds' part of run.json, which is also where they keep what a restart needs besides the events.

#include <optional>
#include <string>

#include "day/cash_index.hpp"
#include "files/renames.hpp"

namespace indaba::feeds {

struct StreamNotes {
  std::string feed_kind;
  std::optional<market::Date> live_from;  ///< The day on which the account starts.
  CashBasis cash;
  std::string mender_memory;
  files::Renames::Renamed renamed;

  bool operator==(const StreamNotes&) const = default;
};

StreamNotes notes_in(const std::string& provenance);
std::string with_notes(const std::string& provenance, const StreamNotes& notes);

/// `later`, from files::provenance_json, on top of `earlier`, which may be empty.
std::string merged_provenance(const std::string& earlier, const std::string& later);

}  // namespace indaba::feeds
