indaba_test(import LABEL system
  SOURCES
    import_test.cpp
    same_run_test.cpp
  LINK indaba::config fmt::fmt)
add_dependencies(import_test indaba)
