indaba_library(stats
  SOURCES
    src/autoencoder.cpp
    src/bcrp.cpp
    src/bootstrap.cpp
    src/deflated_sharpe.cpp
    src/descriptive.cpp
    src/latent_map.cpp
    src/likelihood.cpp
    src/likelihood_pass.cpp
    src/loss_curve.cpp
    src/min_t.cpp
    src/newton.cpp
    src/normal.cpp
    src/null_series.cpp
    src/pbo.cpp
    src/performance.cpp
    src/profit_model.cpp
    src/spa.cpp
    src/walk_forward.cpp
  PUBLIC indaba::base
  PRIVATE Boost::headers Eigen3::Eigen fmt::fmt)
indaba_uses_simd(indaba_stats)

# Highway compiles this file once for each instruction set, by having it include itself.
set_source_files_properties(src/likelihood_pass.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
