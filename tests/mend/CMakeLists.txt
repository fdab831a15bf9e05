indaba_test(mend LABEL unit
  SOURCES
    false_profit_test.cpp stream_builder_test.cpp
    symbol_test.cpp
  LINK indaba::mend indaba::config rapidcheck)
