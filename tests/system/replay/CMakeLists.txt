indaba_test(replay LABEL system SOURCES conformance_test.cpp membership_test.cpp replay_test.cpp tutorial_test.cpp LINK indaba::model)
add_dependencies(replay_test indaba)
