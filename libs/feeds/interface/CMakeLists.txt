# What ingest knows of a feed. It is a target of its own, so that a backtest links no network code.
add_library(indaba_feeds_interface INTERFACE)
add_library(indaba::feeds_interface ALIAS indaba_feeds_interface)
target_include_directories(indaba_feeds_interface INTERFACE include)
target_link_libraries(indaba_feeds_interface INTERFACE indaba::config indaba::market)
