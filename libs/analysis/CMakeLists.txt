indaba_library(analysis
  SOURCES
    src/analysis.cpp
    src/analysis_json.cpp
    src/arbitrage.cpp
    src/books.cpp
    src/benchmarks.cpp
    src/trading_costs.cpp
    src/grid.cpp
    src/json.cpp
    src/own_csv.cpp
    src/census.cpp
    src/ranking.cpp
    src/ranking_files.cpp
    src/rerun.cpp
    src/stored_run.cpp
    src/sweep.cpp
    src/text_file.cpp
    src/trial_store.cpp
    src/verdict.cpp
    src/windows.cpp
    src/workers.cpp
  PUBLIC indaba::config indaba::engine indaba::stats
  PRIVATE indaba::files indaba::store fmt::fmt nlohmann_json::nlohmann_json OpenSSL::Crypto Threads::Threads)
