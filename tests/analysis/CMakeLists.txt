indaba_test(analysis LABEL service
  SOURCES
    analysis_test.cpp
    books_test.cpp
    changing_run_test.cpp
    ranking_test.cpp
    rules_alone_test.cpp
    sweep_test.cpp
    verdict_test.cpp
    workers_test.cpp
  LINK indaba::analysis fmt::fmt)
# The books of rules traded alone are checked from the inside.
target_include_directories(analysis_test PRIVATE ${PROJECT_SOURCE_DIR}/libs/analysis/src)
