#include <cmath>

#include <gtest/gtest.h>

#include "support/market.hpp"
#include "wire/learner_messages.hpp"
#include "wire/market_messages.hpp"

namespace indaba::wire {
namespace {

TEST(Wire, EveryKindOfEventSurvives) {
  MarketEvent decoded;
  for (const auto& event : test::synthetic_events(
           {.days = 2, .stocks = 7, .actions = {{market::make_date(2024, 1, 9), 2, 1, 5}}})) {
    ASSERT_TRUE(decode(encode_event("id", 9, true, event), decoded));
    ASSERT_TRUE(decoded.event == event);
    ASSERT_TRUE(decoded.back_filled);
  }
}

TEST(Wire, KeepsItsFieldNumbers) {
  EXPECT_EQ(encode_event("j", 5, false, market::StreamEnd{}), std::string("\x0a\x01j\x10\x05\x42\x00", 7));
  EXPECT_EQ(crc32_of("123456789"), 0xCBF43926) << "the check value of CRC-32";
  EXPECT_EQ(encode(AdminCommand::halt), "\x08\x04");
}

TEST(Wire, RefusesPricesThatAreNotPositiveNumbers) {
  MarketEvent decoded;
  for (const double price : {0.0, -1.0, std::nan(""), HUGE_VAL}) {
    const market::Slice slice{.stock_bars = {{market::Bar::flat(price), market::Quality::traded}}};
    EXPECT_FALSE(decode(encode_event("id", 1, false, slice), decoded)) << price;
  }
  EXPECT_FALSE(decode("", decoded));
  EXPECT_FALSE(decode("\xff\xff", decoded));
}

}  // namespace
}  // namespace indaba::wire
