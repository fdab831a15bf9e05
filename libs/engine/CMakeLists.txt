indaba_library(engine
  SOURCES
    src/account.cpp
    src/liquidity.cpp
    src/orders.cpp
    src/records.cpp
  PUBLIC indaba::model
  PRIVATE fmt::fmt)
