cmake_minimum_required(VERSION 3.25)
project(indaba VERSION 0.2.0 LANGUAGES CXX
        DESCRIPTION "A streaming learner of technical trading strategies")

option(INDABA_TESTS "Build the tests" OFF)
option(INDABA_BENCHMARKS "Build the benchmarks" OFF)
option(INDABA_PYTHON "Build the Python package's compiled part" OFF)
option(INDABA_WERROR "Treat compiler warnings as errors" OFF)
option(CMAKE_UNITY_BUILD "Compile many sources at once: quicker from scratch, slower after a small edit" ON)
set(INDABA_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Toolchain.cmake)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)

# In dependency order: a library may use only those above it.
foreach(library IN ITEMS base market formula model engine stats mend markup
                         config files wire bus store feeds services monitor analysis report cli)
  add_subdirectory(libs/${library})
endforeach()
add_subdirectory(replay)
add_subdirectory(daemon)
if(INDABA_PYTHON)
  add_subdirectory(python)
endif()

include(cmake/Packaging.cmake)

if(INDABA_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(INDABA_BENCHMARKS)
  add_subdirectory(tests/bench)
endif()
