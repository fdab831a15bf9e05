#include "mend/symbol.hpp"

#include <gtest/gtest.h>

namespace indaba::mend {
namespace {

TEST(PlainSymbol, DropsEachVendorsMarkOfTheExchange) {
  for (const auto* spelling : {"NPN", "npn", "NPN.JO", "npn.jo", "NPNJ.J", "NPN SJ Equity",
                               " NPN  SJ  equity ", "NPN SJ", "NPN.JSE", "JSE:NPN", "NPN:SJ"}) {
    EXPECT_EQ(plain_symbol(spelling), "NPN") << spelling;
  }
}

TEST(PlainSymbol, KeepsWhatOnlyLooksLikeAMark) {
  for (const auto* symbol : {"BRK.B", "JSE", "JNJ", "S32", ".JO", "JSE:"})
    EXPECT_EQ(plain_symbol(symbol), symbol);
  EXPECT_EQ(plain_symbol("JSEJ.J"), "JSE");
}

}  // namespace
}  // namespace indaba::mend
