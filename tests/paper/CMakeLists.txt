indaba_test(paper LABEL unit
  SOURCES
    account_test.cpp
    ledger_test.cpp
    limits_test.cpp
  LINK indaba::paper indaba::config rapidcheck)
