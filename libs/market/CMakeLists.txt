indaba_library(market
  SOURCES
    src/assembler.cpp
    src/calendar.cpp
    src/cash_rate.cpp
    src/price_unit.cpp
    src/signal_board.cpp
    src/session.cpp
    src/synthetic.cpp
    src/time.cpp
    src/time_zone.cpp
  PUBLIC indaba::base
  PRIVATE fmt::fmt)
