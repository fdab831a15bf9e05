indaba_library(report
  SOURCES
    src/data_section.cpp
    src/expert_sections.cpp
    src/money_sections.cpp
    src/page.cpp
    src/terminal.cpp
    src/test_sections.cpp
  PUBLIC indaba::analysis
  PRIVATE indaba::markup indaba::mend fmt::fmt)
indaba_embed(indaba_report src/report.css)
