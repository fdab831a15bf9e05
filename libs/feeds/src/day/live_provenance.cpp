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
}

}  // namespace

std::optional<market::Date> stored_live_from(const std::string& stored) {
  const Json earlier = Json::parse(stored, nullptr, false);
  const Json& date = member(member(earlier, "feed"), "live_from");
  return date.is_string() ? market::parse_date(date.get<std::string>()) : std::nullopt;
}

CashBasis stored_cash_basis(const std::string& stored) {
  const Json earlier = Json::parse(stored, nullptr, false);
  const Json& cash = member(member(earlier, "feed"), "riskfree");
  return cash.is_object() ? CashBasis{cash.value("file", ""), cash.value("scale", 1.0)} : CashBasis{};
}

std::string live_provenance(const std::string& stored, const std::string& current, const std::string& feed,
                            market::Date live_from, const CashBasis& cash) {
  const Json earlier = Json::parse(stored, nullptr, false);
  Json merged = Json::parse(current);
  if (merged["inputs"].empty() && earlier.contains("inputs")) merged["inputs"] = earlier["inputs"];
  for (const char* kind : {"repairs", "warnings"}) add_earlier_findings(merged[kind], member(earlier, kind));
  merged["feed"] = {{"kind", feed},
                    {"live_from", market::format_date(live_from)},
                    {"riskfree", {{"file", cash.file}, {"scale", cash.scale}}}};
  return merged.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace indaba::feeds
