find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

add_subdirectory(support)

# indaba_test(NAME LABEL unit|service|system SOURCES ... LINK ...) builds NAME_test. CI runs the unit and service
# tests under ASan and UBSan too, and the service tests under TSan. System tests run the real programs.
function(indaba_test name)
  cmake_parse_arguments(ARG "" "LABEL" "SOURCES;LINK" ${ARGN})
  add_executable(${name}_test ${ARG_SOURCES})
  target_link_libraries(${name}_test PRIVATE ${ARG_LINK} test_support GTest::gmock_main indaba_warnings)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES LABELS ${ARG_LABEL} TIMEOUT 300)
  add_dependencies(${ARG_LABEL}_tests ${name}_test)
endfunction()
add_custom_target(unit_tests)
add_custom_target(service_tests)
add_custom_target(system_tests)

# Tests spend their time in the libraries, and compile in half the time unoptimised.
add_compile_options(-O0)

foreach(folder IN ITEMS market formula model engine stats mend markup config files bus store feeds services analysis report fuzz
                        reference system/analyze system/daemon system/feeds system/formula system/import system/replay)
  add_subdirectory(${folder})
endforeach()
