#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace indaba::model {

enum class Rule : std::uint8_t {
  sma_cross,
  ema_cross,
  ichimoku,
  macd,
  momentum,
  acceleration,
  fast_stochastic,
  slow_stochastic,
  rsi,
  marsi,
  bollinger,
  proc,
  williams,
  sar,
  bollinger_textbook,
  williams_textbook,
  zbcrp,
  anti_zbcrp,
  anticor,
};

enum class RuleKind : std::uint8_t {
  signal_of_pair,  ///< Buys, sells or holds each stock, from two look-backs.
  signal,          ///< The same from one.
  portfolio,       ///< Weighs a cluster's stocks together, from one look-back.
};

struct RuleInfo {
  Rule rule;
  std::string_view name;
  RuleKind kind;
  bool in_paper = true;  ///< The paper's rules are the default ones.
};

/// In the order of the enumeration.
inline constexpr std::array kRules{
    RuleInfo{Rule::sma_cross, "sma_cross", RuleKind::signal_of_pair},
    RuleInfo{Rule::ema_cross, "ema_cross", RuleKind::signal_of_pair},
    RuleInfo{Rule::ichimoku, "ichimoku", RuleKind::signal_of_pair},
    RuleInfo{Rule::macd, "macd", RuleKind::signal_of_pair},
    RuleInfo{Rule::momentum, "momentum", RuleKind::signal},
    RuleInfo{Rule::acceleration, "acceleration", RuleKind::signal},
    RuleInfo{Rule::fast_stochastic, "fast_stochastic", RuleKind::signal},
    RuleInfo{Rule::slow_stochastic, "slow_stochastic", RuleKind::signal},
    RuleInfo{Rule::rsi, "rsi", RuleKind::signal},
    RuleInfo{Rule::marsi, "marsi", RuleKind::signal},
    RuleInfo{Rule::bollinger, "bollinger", RuleKind::signal},
    RuleInfo{Rule::proc, "proc", RuleKind::signal},
    RuleInfo{Rule::williams, "williams", RuleKind::signal},
    RuleInfo{Rule::sar, "sar", RuleKind::signal},
    RuleInfo{Rule::bollinger_textbook, "bollinger_textbook", RuleKind::signal, false},
    RuleInfo{Rule::williams_textbook, "williams_textbook", RuleKind::signal, false},
    RuleInfo{Rule::zbcrp, "zbcrp", RuleKind::portfolio},
    RuleInfo{Rule::anti_zbcrp, "anti_zbcrp", RuleKind::portfolio},
    RuleInfo{Rule::anticor, "anticor", RuleKind::portfolio},
};

static_assert(kRules.size() == static_cast<std::size_t>(Rule::anticor) + 1);
static_assert([] {
  for (std::size_t i = 0; i < kRules.size(); ++i) {
    if (static_cast<std::size_t>(kRules[i].rule) != i) return false;
  }
  return true;
}());

constexpr const RuleInfo& info(Rule rule) { return kRules[static_cast<std::size_t>(rule)]; }

constexpr std::optional<Rule> rule_named(std::string_view name) {
  for (const auto& entry : kRules) {
    if (entry.name == name) return entry.rule;
  }
  return std::nullopt;
}

}  // namespace indaba::model
