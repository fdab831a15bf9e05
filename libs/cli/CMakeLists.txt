indaba_library(cli
  SOURCES src/program.cpp src/progress.cpp
  PUBLIC indaba::config
  PRIVATE CLI11::CLI11 fmt::fmt)
