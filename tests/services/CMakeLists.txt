indaba_test(services LABEL service
  SOURCES log_test.cpp network_test.cpp
  LINK indaba::monitor indaba::services)
