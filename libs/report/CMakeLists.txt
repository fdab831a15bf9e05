indaba_library(report
  SOURCES
    src/chart.cpp
    src/data_section.cpp
    src/expert_sections.cpp
    src/html.cpp
    src/money_sections.cpp
    src/page.cpp
    src/scale.cpp
    src/terminal.cpp
    src/test_sections.cpp
  PUBLIC indaba::analysis
  PRIVATE indaba::mend fmt::fmt)
indaba_embed(indaba_report src/report.css)
