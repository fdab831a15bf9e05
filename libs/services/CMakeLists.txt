indaba_library(services
  SOURCES
    src/audit.cpp
    src/backtest.cpp
    src/board.cpp
    src/command_check.cpp
    src/controls_keeper.cpp
    src/day_log.cpp
    src/decision_log.cpp
    src/file_source.cpp
    src/file_stream.cpp
    src/ingest_client.cpp
    src/ingest_service.cpp
    src/learner_service.cpp
    src/learner_status.cpp
    src/log.cpp
    src/log_lines.cpp
    src/stream_changes.cpp
    src/threads.cpp
  PUBLIC indaba::bus indaba::feeds_interface indaba::files indaba::store
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json spdlog::spdlog Threads::Threads)
