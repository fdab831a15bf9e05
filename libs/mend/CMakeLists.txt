indaba_library(mend
  SOURCES
    src/action_check.cpp
    src/bar_repair.cpp
    src/day_check.cpp
    src/findings.cpp
    src/mender.cpp
    src/reporter.cpp
    src/stock_past.cpp
    src/stream_builder.cpp
    src/symbol.cpp
  PUBLIC indaba::market
  PRIVATE fmt::fmt PkgConfig::Utf8proc)
