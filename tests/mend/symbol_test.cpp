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

TEST(PlainSymbol, IsInOneUnicodeForm) {
  for (const auto* spelling : {"NESTL\u00c9", "nestl\u00e9", "Nestle\u0301.JO", "\uff2eESTLE\u0301\u00a0SJ"})
    EXPECT_EQ(plain_symbol(spelling), "NESTL\u00c9") << spelling;
  EXPECT_EQ(plain_symbol("a\xe9"), "A\xe9");
}

}  // namespace
}  // namespace indaba::mend
