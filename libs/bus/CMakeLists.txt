indaba_library(bus
  SOURCES
    src/context.cpp
    src/endpoint.cpp
    src/follower.cpp
    src/keys.cpp
    src/loop.cpp
    src/socket.cpp
  PUBLIC indaba::config indaba::wire
  PRIVATE Boost::headers fmt::fmt PkgConfig::ZeroMQ Threads::Threads)
