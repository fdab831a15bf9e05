#include "day/live_provenance.hpp"

#include "vendors/reply_json.hpp"

namespace indaba::feeds {
namespace {

constexpr std::size_t kMostListed = 1000;

void add_earlier_findings(Json& findings, const Json& earlier) {
  if (!earlier.is_object()) return;
  findings["total"] = findings.value("total", std::int64_t{}) + earlier.value("total", std::int64_t{});
  Json& counts = findings["counts"];
  for (const auto& entry : member(earlier, "counts").items()) {
    counts[entry.key()] = counts.value(entry.key(), std::int64_t{}) + entry.value().get<std::int64_t>();
  }
  Json list = earlier.value("list", Json::array());
  for (const Json& finding : findings["list"]) {
    if (list.size() < kMostListed) list.push_back(finding);
  }
  findings["list"] = std::move(list);
  if (earlier.contains("general") && findings["general"].empty()) findings["general"] = earlier["general"];
}

std::string text_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

}  // namespace

StreamNotes notes_in(const std::string& provenance) {
  const Json feed = member(Json::parse(provenance, nullptr, false), "feed");
  if (!feed.is_object()) return {};
  const Json cash = feed.value("riskfree", Json::object());
  return {feed.value("kind", ""),
          market::parse_date(feed.value("live_from", "")),
          {cash.value("file", ""), cash.value("scale", 1.0)},
          feed.value("mender", ""),
          feed.value("renamed", files::Renames::Renamed{})};
}

std::string with_notes(const std::string& provenance, const StreamNotes& notes) {
  Json json = Json::parse(provenance);
  json["feed"] = {{"kind", notes.feed_kind},
                  {"live_from", notes.live_from ? market::format_date(*notes.live_from) : ""},
                  {"riskfree", {{"file", notes.cash.file}, {"scale", notes.cash.scale}}},
                  {"mender", notes.mender_memory},
                  {"renamed", notes.renamed}};
  return text_of(json);
}

std::string merged_provenance(const std::string& earlier, const std::string& later) {
  const Json before = Json::parse(earlier, nullptr, false);
  Json merged = Json::parse(later);
  if (merged["inputs"].empty() && before.contains("inputs")) merged["inputs"] = before["inputs"];
  for (const char* kind : {"repairs", "warnings"}) add_earlier_findings(merged[kind], member(before, kind));
  return text_of(merged);
}

}  // namespace indaba::feeds
