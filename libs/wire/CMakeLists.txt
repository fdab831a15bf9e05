set(protos ${PROJECT_SOURCE_DIR}/proto)
set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(sources ${generated}/indaba/v1/market.pb.cc ${generated}/indaba/v1/learner.pb.cc)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${sources} ${generated}/indaba/v1/market.pb.h ${generated}/indaba/v1/learner.pb.h
  COMMAND protobuf::protoc --proto_path=${protos} --cpp_out=${generated} indaba/v1/market.proto indaba/v1/learner.proto
  DEPENDS ${protos}/indaba/v1/market.proto ${protos}/indaba/v1/learner.proto)

# Apart, since generated code is not held to our warnings.
add_library(indaba_proto STATIC ${sources})
target_include_directories(indaba_proto SYSTEM PUBLIC ${generated})
target_link_libraries(indaba_proto PUBLIC protobuf::libprotobuf-lite)

indaba_library(wire
  SOURCES src/learner_messages.cpp src/market_messages.cpp
  PUBLIC indaba::config
  PRIVATE indaba_proto PkgConfig::Deflate)
install(DIRECTORY ${protos}/ DESTINATION ${CMAKE_INSTALL_DATADIR}/indaba/proto)
