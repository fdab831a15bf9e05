indaba_test(services LABEL service
  SOURCES controls_keeper_test.cpp log_test.cpp network_test.cpp
  LINK indaba::monitor indaba::services)
target_include_directories(services_test PRIVATE ${PROJECT_SOURCE_DIR}/libs/services/src)
