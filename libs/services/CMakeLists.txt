indaba_library(services
  SOURCES
    src/audit.cpp
    src/backtest.cpp
    src/desk.cpp
    src/file_source.cpp
    src/ingest_service.cpp
    src/ingest_story.cpp
    src/learner_service.cpp
    src/learner_status.cpp
    src/learner_story.cpp
    src/log.cpp
    src/log_lines.cpp
    src/threads.cpp
  PUBLIC indaba::bus indaba::files indaba::store
  PRIVATE fmt::fmt spdlog::spdlog Threads::Threads)
target_include_directories(indaba_services PUBLIC ../feeds/include)
