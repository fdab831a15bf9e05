indaba_test(import LABEL system
  SOURCES
    awkward_files_test.cpp
    import_test.cpp
    same_run_test.cpp
  LINK indaba::config fmt::fmt nlohmann_json::nlohmann_json SQLite::SQLite3)
add_dependencies(import_test indaba indabad)
