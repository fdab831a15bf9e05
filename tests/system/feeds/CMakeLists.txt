indaba_test(feed_system LABEL system SOURCES feed_system_test.cpp LINK feed_stage)
add_dependencies(feed_system_test indaba indabad)
