# What ingest and every feed share. It is a target of its own, so that a backtest links no network code.
indaba_library(feeds_interface
  SOURCES src/listing_history.cpp src/watchlist.cpp
  PUBLIC indaba::config indaba::market
  PRIVATE indaba::mend)
