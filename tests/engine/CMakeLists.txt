indaba_test(engine LABEL unit
  SOURCES
    account_test.cpp
    engine_test.cpp
    ledger_test.cpp
    limits_test.cpp
    settlement_test.cpp
  LINK indaba::engine indaba::config rapidcheck)
