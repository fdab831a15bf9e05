indaba_benchmark(formula_batch SOURCES formula_batch_bench.cpp LINK indaba::formula fmt::fmt)
