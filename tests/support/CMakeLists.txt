add_library(test_support STATIC files.cpp market.cpp process.cpp study.cpp)
target_include_directories(test_support PUBLIC ..)
target_compile_definitions(test_support PRIVATE
  INDABA_SOURCE_DIR="${PROJECT_SOURCE_DIR}" INDABA_BIN_DIR="${PROJECT_BINARY_DIR}/bin")
target_link_libraries(test_support PUBLIC indaba::market PRIVATE indaba_warnings)
