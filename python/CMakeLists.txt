# The compiled part of the Python package: indaba._core, and the protocol's messages as indaba.v1.
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 REQUIRED CONFIG)

set(package ${CMAKE_CURRENT_BINARY_DIR}/indaba)
foreach(name IN ITEMS learner market)
  add_custom_command(OUTPUT ${package}/v1/${name}_pb2.py
    COMMAND protobuf::protoc --proto_path=${PROJECT_SOURCE_DIR}/proto --python_out=. indaba/v1/${name}.proto
    DEPENDS ${PROJECT_SOURCE_DIR}/proto/indaba/v1/${name}.proto)
  list(APPEND messages ${package}/v1/${name}_pb2.py)
endforeach()

Python_add_library(python_module MODULE WITH_SOABI
  src/bind_prices.cpp src/bind_requests.cpp src/bind_runs.cpp src/bind_statistics.cpp src/csv_text.cpp
  src/module.cpp ${messages})
target_link_libraries(python_module PRIVATE
  indaba::analysis indaba::files indaba::report indaba::store fmt::fmt pybind11::headers indaba_warnings)
# Only the module's entry point is exported, so that nothing clashes with another package's libraries.
target_link_options(python_module PRIVATE LINKER:--exclude-libs,ALL)
set_target_properties(python_module PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})

install(TARGETS python_module DESTINATION indaba COMPONENT python EXCLUDE_FROM_ALL)
install(FILES ${messages} DESTINATION indaba/v1 COMPONENT python EXCLUDE_FROM_ALL)
