indaba_benchmark(files SOURCES reader_bench.cpp LINK indaba::files)
