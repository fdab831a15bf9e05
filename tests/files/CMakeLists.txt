indaba_test(files LABEL unit
  SOURCES
    actions_test.cpp
    bad_input_test.cpp
    cells_test.cpp
    columns_test.cpp
    coverage_test.cpp
    event_reader_test.cpp
    layout_test.cpp
    members_file_test.cpp
    packed_test.cpp
    periods_test.cpp
    reading.cpp
    side_files_test.cpp
    signals_file_test.cpp
    timing_test.cpp
  LINK indaba::files fmt::fmt PkgConfig::Zip ZLIB::ZLIB rapidcheck)
# cells_test.cpp checks the parsers of numbers and stamps directly.
target_include_directories(files_test PRIVATE ${PROJECT_SOURCE_DIR}/libs/files/src)
