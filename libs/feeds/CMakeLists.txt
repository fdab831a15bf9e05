add_subdirectory(interface)

indaba_library(feeds
  SOURCES
    src/day/action_book.cpp
    src/day/cash_index.cpp
    src/day/intake.cpp
    src/day/live_day.cpp
    src/day/live_provenance.cpp
    src/day/live_stocks.cpp
    src/day/live_stream.cpp
    src/day/live_stream_open.cpp
    src/day/live_stream_start.cpp
    src/day/past_days.cpp
    src/day/side_files.cpp
    src/feed_check.cpp
    src/feed_clock.cpp
    src/live_source.cpp
    src/plan.cpp
    src/push/push_message.cpp
    src/push/push_receiver.cpp
    src/transport/curl_session.cpp
    src/transport/http_client.cpp
    src/transport/http_reply.cpp
    src/transport/requester.cpp
    src/transport/url.cpp
    src/transport/web_socket.cpp
    src/vendors/alpaca.cpp
    src/vendors/alpaca_reply.cpp
    src/vendors/alpaca_stream.cpp
    src/vendors/eodhd.cpp
    src/vendors/eodhd_reply.cpp
    src/vendors/poller.cpp
    src/vendors/schedule.cpp
    src/vendors/vendor.cpp
    src/vendors/yahoo.cpp
    src/vendors/yahoo_prices.cpp
    src/vendors/yahoo_reply.cpp
  PUBLIC indaba::feeds_interface
  PRIVATE indaba::bus indaba::files indaba::mend Boost::headers fmt::fmt nlohmann_json::nlohmann_json OpenSSL::Crypto
          PkgConfig::Curl Threads::Threads)
# Asio 1.74 finds coroutines by itself only under GCC.
target_compile_definitions(indaba_feeds PRIVATE BOOST_ASIO_HAS_CO_AWAIT BOOST_ASIO_HAS_STD_COROUTINE)
# GCC 12 inlines a coroutine frame's operator new but not its operator delete, and takes them for a mismatch.
target_compile_options(indaba_feeds PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-mismatched-new-delete>)
