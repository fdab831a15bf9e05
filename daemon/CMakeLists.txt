indaba_program(indabad
  SOURCES change_commands.cpp daemon_main.cpp hosting.cpp operator_commands.cpp service_commands.cpp setup_commands.cpp
  LINK indaba::cli indaba::feeds indaba::monitor indaba::services fmt::fmt)
