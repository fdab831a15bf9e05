indaba_library(analysis
  SOURCES
    src/analysis.cpp
    src/analysis_json.cpp
    src/arbitrage.cpp
    src/benchmarks.cpp
    src/books.cpp
    src/census.cpp
    src/edges.cpp
    src/grid.cpp
    src/json_values.cpp
    src/ranking.cpp
    src/ranking_files.cpp
    src/rerun.cpp
    src/stored_run.cpp
    src/sweep.cpp
    src/trading_costs.cpp
    src/trial_store.cpp
    src/verdict.cpp
    src/windows.cpp
    src/workers.cpp
  PUBLIC indaba::config indaba::engine indaba::stats
  PRIVATE indaba::files indaba::store fmt::fmt nlohmann_json::nlohmann_json OpenSSL::Crypto Threads::Threads)
