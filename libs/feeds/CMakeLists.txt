indaba_library(feeds
  SOURCES
    src/action_book.cpp
    src/alpaca.cpp
    src/alpaca_reply.cpp
    src/alpaca_stream.cpp
    src/cash_index.cpp
    src/check.cpp
    src/clock.cpp
    src/eodhd.cpp
    src/eodhd_reply.cpp
    src/intake.cpp
    src/live_day.cpp
    src/live_source.cpp
    src/plan.cpp
    src/poller.cpp
    src/provenance.cpp
    src/publisher.cpp
    src/push.cpp
    src/push_message.cpp
    src/requester.cpp
    src/schedule.cpp
    src/url.cpp
    src/vendor.cpp
    src/web.cpp
    src/yahoo.cpp
    src/yahoo_reply.cpp
  PUBLIC indaba::config indaba::market
  PRIVATE indaba::bus indaba::files indaba::mend Boost::headers fmt::fmt nlohmann_json::nlohmann_json OpenSSL::SSL
          Threads::Threads)
# Asio 1.74 finds coroutines by itself only under GCC.
target_compile_definitions(indaba_feeds PRIVATE BOOST_ASIO_HAS_CO_AWAIT BOOST_ASIO_HAS_STD_COROUTINE)
# GCC 12 inlines a coroutine frame's operator new but not its operator delete, and takes them for a mismatch.
target_compile_options(indaba_feeds PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-mismatched-new-delete>)
