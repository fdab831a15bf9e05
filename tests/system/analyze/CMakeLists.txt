indaba_test(analyze LABEL system
  SOURCES
    analyze_test.cpp
    browser.cpp
    browser_test.cpp
    statistics_commands_test.cpp
    sweep_command_test.cpp
  LINK fmt::fmt nlohmann_json::nlohmann_json)
add_dependencies(analyze_test indaba)
target_compile_definitions(analyze_test PRIVATE INDABA_PROGRAM="$<TARGET_FILE:indaba>")
