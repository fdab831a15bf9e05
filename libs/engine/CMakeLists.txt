indaba_library(engine
  SOURCES
    src/account.cpp
    src/engine.cpp
    src/execution.cpp
    src/explanation.cpp
    src/ledger.cpp
    src/risk_limits.cpp
    src/liquidity.cpp
    src/records.cpp
    src/standing.cpp
    src/stream_order.cpp
    src/variants.cpp
  PUBLIC indaba::model
  PRIVATE fmt::fmt)
