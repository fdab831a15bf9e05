indaba_library(model
  SOURCES
    src/costs.cpp
    src/kernels.cpp
    src/model.cpp
    src/population.cpp
    src/run.cpp
    src/trader.cpp
    src/universe.cpp
  PUBLIC indaba::formula indaba::market
  PRIVATE fmt::fmt)

# Highway compiles this file once for each instruction set, by having it include itself.
set_source_files_properties(src/kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS $<$<CONFIG:Release>:-O3$<SEMICOLON>-fno-tree-vectorize>)
