#include "metrics.hpp"

#include <algorithm>

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/registry.h>
#include <prometheus/text_serializer.h>

namespace indaba::monitor {
namespace {

std::string in_words(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name;
}

}  // namespace

std::string metrics_text(const wire::Status& status) {
  prometheus::Registry registry;
  const prometheus::Labels service{{"service", status.service}};
  const auto gauges = [&](const std::string& name, const std::string& help) -> auto& {
    return prometheus::BuildGauge().Name("indaba_" + name).Help(help).Labels(service).Register(registry);
  };
  const auto counters = [&](const std::string& name, const std::string& help) -> auto& {
    return prometheus::BuildCounter()
        .Name("indaba_" + name + "_total")
        .Help(help)
        .Labels(service)
        .Register(registry);
  };

  gauges("healthy", "1 if the service has no problem").Add({}).Set(status.problems.empty() ? 1 : 0);
  gauges("latest_sequence", "The journal's latest event")
      .Add({})
      .Set(static_cast<double>(status.latest_sequence));
  gauges("lag_events", "Events that the learner has yet to store")
      .Add({})
      .Set(static_cast<double>(status.lag()));
  for (const auto& [name, value] : status.figures) gauges(name, in_words(name)).Add({}).Set(value);
  for (const auto& holding : status.holdings) {
    auto& weights = gauges("weight", "The model's weight, as a fraction of equity");
    weights.Add({{"symbol", holding.symbol}, {"book", "intraday"}}).Set(holding.intraday_weight);
    weights.Add({{"symbol", holding.symbol}, {"book", "daily"}}).Set(holding.daily_weight);
    gauges("target", "What to hold after limits and halts, as a fraction of equity")
        .Add({{"symbol", holding.symbol}})
        .Set(holding.target);
    gauges("account_shares", "Shares in the paper account")
        .Add({{"symbol", holding.symbol}})
        .Set(static_cast<double>(holding.shares));
  }
  for (const auto& [name, value] : status.counters) {
    constexpr std::string_view kFeed = "feed:";
    if (name.starts_with(kFeed)) {
      counters("feed", "What the feed has done and met")
          .Add({{"what", name.substr(kFeed.size())}})
          .Increment(value);
    } else {
      counters(name, in_words(name) + " since the service started").Add({}).Increment(value);
    }
  }
  return prometheus::TextSerializer().Serialize(registry.Collect());
}

}  // namespace indaba::monitor
