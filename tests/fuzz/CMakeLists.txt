# docs/data.md says how to run it. The target is always compiled, so that it keeps up with the reader.
option(INDABA_FUZZ "Link the fuzzer; needs Clang, and fuzzer-no-link in INDABA_SANITIZE" OFF)

add_library(reader_fuzz_target OBJECT reader_fuzz.cpp)
target_link_libraries(reader_fuzz_target PUBLIC indaba::files test_support PRIVATE indaba_warnings)

if(INDABA_FUZZ)
  add_executable(reader_fuzz)
  target_link_libraries(reader_fuzz PRIVATE reader_fuzz_target)
  target_link_options(reader_fuzz PRIVATE -fsanitize=fuzzer)
endif()
