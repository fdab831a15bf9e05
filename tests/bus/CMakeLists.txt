indaba_test(bus LABEL service SOURCES socket_test.cpp wire_test.cpp LINK indaba::bus)
