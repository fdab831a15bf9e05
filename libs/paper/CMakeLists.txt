indaba_library(paper
  SOURCES
    src/account.cpp
    src/liquidity.cpp
    src/orders.cpp
    src/records.cpp
  PUBLIC indaba::market
  PRIVATE fmt::fmt)
