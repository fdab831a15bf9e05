indaba_benchmark(formula_batch SOURCES formula_batch_bench.cpp LINK indaba::formula fmt::fmt)
indaba_benchmark(formula_step SOURCES formula_step_bench.cpp LINK indaba::model fmt::fmt)
