indaba_library(cli
  SOURCES src/program.cpp src/progress.cpp src/termination.cpp
  PUBLIC indaba::config
  PRIVATE indaba::store Threads::Threads CLI11::CLI11 fmt::fmt)
