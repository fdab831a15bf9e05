indaba_benchmark(files SOURCES number_bench.cpp reader_bench.cpp LINK indaba::files fmt::fmt)
# number_bench.cpp times the parsers of numbers directly.
target_include_directories(files_bench PRIVATE ${PROJECT_SOURCE_DIR}/libs/files/src)
