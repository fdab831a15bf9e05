indaba_library(report
  SOURCES
    src/account_section.cpp
    src/data_section.cpp
    src/expert_sections.cpp
    src/frame.cpp
    src/heat_map.cpp
    src/money_sections.cpp
    src/page.cpp
    src/policy_section.cpp
    src/rules_alone_section.cpp
    src/sweep_page.cpp
    src/terminal.cpp
    src/test_sections.cpp
    src/universe_section.cpp
  PUBLIC indaba::analysis
  PRIVATE indaba::markup indaba::mend fmt::fmt)
indaba_embed(indaba_report src/report.css)
