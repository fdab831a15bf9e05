indaba_library(monitor
  SOURCES
    src/admin_client.cpp
    src/figures.cpp
    src/http_server.cpp
    src/metrics.cpp
    src/page.cpp
    src/site.cpp
    src/status_text.cpp
    src/watcher.cpp
  PUBLIC indaba::services
  PRIVATE Boost::headers fmt::fmt PkgConfig::Prometheus Threads::Threads)
indaba_embed(indaba_monitor src/page.css)
