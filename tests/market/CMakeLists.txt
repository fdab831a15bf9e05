indaba_test(market LABEL unit
  SOURCES
    assembler_test.cpp
    calendar_test.cpp trading_hours_test.cpp
    price_unit_test.cpp
    signal_board_test.cpp
  LINK indaba::market indaba::config)
