indaba_benchmark(stats SOURCES stats_bench.cpp LINK indaba::analysis)
add_dependencies(stats_bench indaba)
