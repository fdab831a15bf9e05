add_library(plain_model STATIC
  plain_cost_aware.cpp plain_formulas.cpp plain_membership.cpp plain_model.cpp plain_numbers.cpp
  plain_paper_policy.cpp plain_portfolio_rules.cpp plain_run.cpp plain_signal_rules.cpp plain_syntax.cpp)
target_include_directories(plain_model PUBLIC ..)
# It links no library that it checks. Being slow by design, it is optimised where other tests are not.
target_link_libraries(plain_model PUBLIC indaba::market PRIVATE indaba_warnings)
target_compile_options(plain_model PRIVATE -O2)

# The cases check the reference and not the product, so the sanitizers need not run them.
indaba_test(reference_cases LABEL system SOURCES reference_cases_test.cpp LINK plain_model indaba::files)
indaba_test(agreement LABEL unit SOURCES agreement_test.cpp random_case.cpp LINK plain_model indaba::model)
