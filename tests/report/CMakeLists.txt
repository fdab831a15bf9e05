indaba_test(report LABEL unit
  SOURCES
    page_test.cpp
  LINK indaba::markup indaba::report fmt::fmt rapidcheck)
target_include_directories(report_test PRIVATE ${PROJECT_SOURCE_DIR}/libs/report/src)
