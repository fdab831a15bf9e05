indaba_benchmark(model SOURCES dense_baseline.cpp model_bench.cpp LINK indaba::model indaba::files Eigen3::Eigen)

# The baseline alone is compiled for this very processor, and may fuse its multiplications and additions.
set_source_files_properties(dense_baseline.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
                            COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast;-Wno-maybe-uninitialized")
