indaba_library(base
  SOURCES
    src/assert.cpp
    src/csv_out.cpp
    src/instruction_set.cpp
    src/text.cpp
    src/wording.cpp
  PRIVATE dragonbox::dragonbox fmt::fmt)
