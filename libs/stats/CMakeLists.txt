indaba_library(stats
  SOURCES
    src/autoencoder.cpp
    src/bcrp.cpp
    src/bootstrap.cpp
    src/deflated_sharpe.cpp
    src/descriptive.cpp
    src/latent_map.cpp
    src/likelihood.cpp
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
