indaba_library(model
  SOURCES
    src/experts/expert_pool.cpp
    src/experts/experts.cpp
    src/experts/population.cpp
    src/experts/rule_watch.cpp
    src/experts/run_state.cpp
    src/experts/workspace.cpp
    src/kernels.cpp
    src/memory.cpp
    src/model.cpp
    src/policies/cost_aware_policy.cpp
    src/policies/paper_costs.cpp
    src/policies/paper_policy.cpp
    src/policies/stock_views.cpp
    src/step_sequence.cpp
    src/strategy.cpp
    src/universe/daily_history.cpp
    src/universe/liquidity_ranking.cpp
    src/universe/signal_history.cpp
    src/universe/universe.cpp
  PUBLIC indaba::formula indaba::market
  PRIVATE fmt::fmt)
indaba_uses_simd(indaba_model)

# Highway compiles this file once for each instruction set, by having it include itself.
set_source_files_properties(src/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(CMAKE_BUILD_TYPE STREQUAL Release)
  target_compile_options(indaba_model PRIVATE -O3)
  set_property(SOURCE src/kernels.cpp PROPERTY COMPILE_OPTIONS -fno-tree-vectorize)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    # It allows no further instructions, but GCC's generic costs handle mask registers poorly, on AMD's too.
    set_property(SOURCE src/kernels.cpp APPEND PROPERTY COMPILE_OPTIONS -mtune=skylake-avx512)
  endif()
endif()
