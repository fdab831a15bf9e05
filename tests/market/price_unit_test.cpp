#include "market/price_unit.hpp"

#include <gtest/gtest.h>

namespace indaba::market {
namespace {

PriceUnit unit(std::string_view code) { return PriceUnit::parse(code).value(); }

TEST(PriceUnits, ConvertOnlyWithinOneCurrency) {
  EXPECT_EQ(unit("ZAC"), unit("ZAc"));
  EXPECT_EQ(unit("ZAR").factor_to(unit("ZAc")), 100);
  EXPECT_EQ(unit("GBX").factor_to(unit("GBP")), 0.01);
  EXPECT_EQ(unit("KWD").factor_to(unit("KWF")), 1000);
  EXPECT_EQ(unit("USD").factor_to(unit("ZAc")), std::nullopt);
  EXPECT_EQ(PriceUnit{}.factor_to({}), std::nullopt);
  EXPECT_EQ(PriceUnit::parse("rand"), std::nullopt);
}

TEST(PriceUnits, FollowEverySumOfMoney) {
  EXPECT_EQ(money(-1'250'000.4, unit("ZAc")), "-1,250,000 ZAc");
  EXPECT_EQ(money(-0.2, unit("USD")), "0 USD");
  EXPECT_EQ(money(999, {}), "999 price units");
}

}  // namespace
}  // namespace indaba::market
