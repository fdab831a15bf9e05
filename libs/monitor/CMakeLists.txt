indaba_library(monitor
  SOURCES
    src/admin_client.cpp
    src/figures.cpp
    src/http_server.cpp
    src/metrics.cpp
    src/live_page.cpp
    src/site.cpp
    src/status_text.cpp
    src/watcher.cpp
  PUBLIC indaba::services
  PRIVATE indaba::markup Boost::headers fmt::fmt nlohmann_json::nlohmann_json PkgConfig::Prometheus Threads::Threads)
indaba_embed(indaba_monitor src/live_page.css)
