indaba_test(store LABEL unit SOURCES store_test.cpp LINK indaba::store)
