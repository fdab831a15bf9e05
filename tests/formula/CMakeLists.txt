indaba_test(formula LABEL unit
  SOURCES evaluator_test.cpp garbled_test.cpp language_test.cpp mistakes_test.cpp own_rules_test.cpp random_formulas_test.cpp rule_set_test.cpp
  LINK indaba::model formula_fuzz_target plain_model)
