indaba_test(stats LABEL unit
  SOURCES
    bcrp_test.cpp
    latent_map_test.cpp
    min_t_test.cpp
    pbo_test.cpp
    performance_test.cpp
    profit_model_test.cpp
    spa_test.cpp
    walk_forward_test.cpp
  LINK indaba::stats Eigen3::Eigen rapidcheck)
# The autoencoder's gradient is checked from the inside.
target_include_directories(stats_test PRIVATE ${PROJECT_SOURCE_DIR}/libs/stats/src)
