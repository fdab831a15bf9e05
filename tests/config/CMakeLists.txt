indaba_test(config LABEL unit SOURCES config_test.cpp rule_keys_test.cpp LINK indaba::config)
