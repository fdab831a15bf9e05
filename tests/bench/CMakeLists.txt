find_package(benchmark REQUIRED)

# indaba_benchmark(NAME SOURCES ... LINK ...) builds bench/NAME_bench, with Google Benchmark's main unless it
# has its own.
function(indaba_benchmark name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  add_executable(${name}_bench ${ARG_SOURCES})
  target_link_libraries(${name}_bench PRIVATE ${ARG_LINK} test_support benchmark::benchmark_main indaba_warnings)
  set_target_properties(${name}_bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
  add_dependencies(benchmarks ${name}_bench)
endfunction()
add_custom_target(benchmarks)
add_dependencies(benchmarks programs)

foreach(folder IN ITEMS files formula model services stats)
  add_subdirectory(${folder})
endforeach()
