indaba_library(market
  SOURCES
    src/assembler.cpp
    src/calendar.cpp
    src/cash_rate.cpp
    src/synthetic.cpp
    src/text.cpp
    src/time.cpp
    src/time_zone.cpp
  PRIVATE fmt::fmt)
