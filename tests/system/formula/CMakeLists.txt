indaba_test(formula_system LABEL system SOURCES formula_command_test.cpp live_signals_test.cpp own_rules_system_test.cpp LINK indaba::store fmt::fmt)
add_dependencies(formula_system_test programs)
