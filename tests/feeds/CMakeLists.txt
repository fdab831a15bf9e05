# A synthetic market on disk, and mock vendors that serve it. The system tests use them too.
add_library(feed_stage STATIC stage.cpp)
target_include_directories(feed_stage PUBLIC ..)
target_link_libraries(feed_stage PUBLIC indaba::config test_support PRIVATE fmt::fmt indaba_warnings)

indaba_test(feeds LABEL unit
  SOURCES
    live_day_test.cpp
    plan_test.cpp
    replies_test.cpp
    yahoo_prices_test.cpp
  LINK indaba::feeds)
target_include_directories(feeds_test PRIVATE ${PROJECT_SOURCE_DIR}/libs/feeds/src)

indaba_test(live_feeds LABEL service
  SOURCES
    changing_stocks_test.cpp
    check_test.cpp
    push_test.cpp
    references_test.cpp
    rehearsal.cpp
    restart_test.cpp
    vendor_faults_test.cpp
    vendors_test.cpp
  LINK feed_stage indaba::bus indaba::feeds indaba::files fmt::fmt)
