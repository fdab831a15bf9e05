indaba_library(config
  SOURCES
    src/account_keys.cpp
    src/calendar_file.cpp
    src/column_keys.cpp
    src/config.cpp
    src/data_keys.cpp
    src/feed_keys.cpp
    src/for_engine.cpp
    src/config_json.cpp
    src/model_keys.cpp
    src/rule_keys.cpp
    src/schema.cpp
    src/sectors.cpp
    src/service_keys.cpp
    src/toml_file.cpp
    src/version.cpp
    src/zones.cpp
  PUBLIC indaba::market indaba::model indaba::engine
  PRIVATE fmt::fmt nlohmann_json::nlohmann_json PkgConfig::Toml ${CCTZ_LIBRARY})
target_compile_definitions(indaba_config PRIVATE INDABA_VERSION="${PROJECT_VERSION}")
indaba_embed(indaba_config data/XJSE.toml data/XNYS.toml data/any_day.toml data/jse_sectors.toml)
install(DIRECTORY data/ DESTINATION ${CMAKE_INSTALL_DATADIR}/indaba)
