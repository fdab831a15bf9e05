# docs/data.md and docs/rules.md say how to run them. The targets are always compiled, so that they keep up.
option(INDABA_FUZZ "Link the fuzzer; needs Clang, and fuzzer-no-link in INDABA_SANITIZE" OFF)

add_library(reader_fuzz_target OBJECT reader_fuzz.cpp)
target_link_libraries(reader_fuzz_target PUBLIC indaba::files test_support PRIVATE indaba_warnings)
add_library(formula_fuzz_target OBJECT formula_fuzz.cpp)
target_link_libraries(formula_fuzz_target PUBLIC indaba::formula PRIVATE indaba_warnings)

if(INDABA_FUZZ)
  foreach(fuzzer IN ITEMS formula_fuzz reader_fuzz)
    add_executable(${fuzzer})
    target_link_libraries(${fuzzer} PRIVATE ${fuzzer}_target)
    target_link_options(${fuzzer} PRIVATE -fsanitize=fuzzer)
  endforeach()
endif()
