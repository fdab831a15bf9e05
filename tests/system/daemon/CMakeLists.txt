indaba_test(daemon LABEL system
  SOURCES bad_day_test.cpp change_test.cpp crash_test.cpp damage_test.cpp operator_test.cpp release_test.cpp
          stream_change_test.cpp
  LINK indaba::bus indaba::services indaba::store nlohmann_json::nlohmann_json SQLite::SQLite3)
add_dependencies(daemon_test indaba indabad)
