#include "engine/records.hpp"

#include <array>

#include <fmt/core.h>

#include "base/wording.hpp"

namespace indaba::engine {

std::string_view name_of(State state) {
  constexpr std::array kNames{"trading", "halted", "flattening", "loss_limit"};
  return kNames.at(static_cast<std::size_t>(state));
}

std::string_view reason_for(State state) {
  constexpr std::array kReasons{"", "halted by the operator", "halted by the operator, to hold nothing",
                                "the day's loss passed account.max_daily_loss_percent"};
  return kReasons.at(static_cast<std::size_t>(state));
}

std::string_view name_of(Notice::Kind kind) {
  constexpr std::array kNames{"gross_exposure", "stock_weight", "daily_loss", "stale_data"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::string describe(const StuckPosition& stuck, std::span<const std::string> symbols) {
  return fmt::format(
      "{} is stuck: it has not traded for {}, so the account's {} of {} stays at the last price, {:.8g}; if "
      "it is "
      "gone, settle it with a delist or rename row in data.actions",
      symbols[stuck.stock], base::counted(stuck.idle_days, "trading day"),
      stuck.position.shares > 0 ? "holding" : "short",
      base::counted(std::abs(stuck.position.shares), "share"), stuck.position.price);
}

std::string describe(const Notice& notice, std::span<const std::string> symbols) {
  switch (notice.kind) {
    case Notice::Kind::gross_exposure:
      return fmt::format("the model wants {:.0f}% of equity in stocks; scaled to account.max_gross_percent",
                         notice.value);
    case Notice::Kind::stock_weight:
      return fmt::format("the model wants {:.0f}% of equity in {}; cut to account.max_stock_percent",
                         notice.value, symbols[notice.stock]);
    case Notice::Kind::daily_loss:
      return fmt::format(
          "the account is down {:.1f}% on the day, and closes its positions until the next close",
          notice.value);
    case Notice::Kind::stale_data:
      return fmt::format("{} has not traded for {:.0f} bars, so its position may only shrink",
                         symbols[notice.stock], notice.value);
  }
  return {};
}

}  // namespace indaba::engine
