indaba_test(model LABEL unit
  SOURCES costs_test.cpp invariants_test.cpp model_test.cpp policy_test.cpp signal_rules_test.cpp universe_test.cpp
  LINK indaba::model rapidcheck)
target_include_directories(model_test PRIVATE ${PROJECT_SOURCE_DIR}/libs/model/src)

# It replaces operator new, which sanitizers do too, so it is not among the tests that they run.
indaba_test(allocation LABEL system SOURCES allocation_test.cpp LINK indaba::engine)
