indaba_library(mend
  SOURCES
    src/bar_repair.cpp
    src/day_check.cpp
    src/findings.cpp
    src/mender.cpp
    src/stream_builder.cpp
    src/symbol.cpp
  PUBLIC indaba::market
  PRIVATE fmt::fmt)
