indaba_library(formula
  SOURCES
    src/evaluator.cpp
    src/formula.cpp
    src/graph.cpp
    src/node_kernels.cpp
    src/parser.cpp
    src/rule_set.cpp
    src/sorted_ranks.cpp
    src/vocabulary.cpp
  PUBLIC indaba::market
  PRIVATE fmt::fmt taocpp::pegtl)
indaba_uses_simd(indaba_formula)

# Highway compiles this file once for each instruction set, by having it include itself.
set_source_files_properties(src/node_kernels.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
