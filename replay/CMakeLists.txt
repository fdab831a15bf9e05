file(GLOB sources CONFIGURE_DEPENDS *.cpp)
indaba_program(indaba SOURCES ${sources}
  LINK indaba::cli fmt::fmt
       $<TARGET_NAME_IF_EXISTS:indaba::files> $<TARGET_NAME_IF_EXISTS:indaba::analysis>
       $<TARGET_NAME_IF_EXISTS:indaba::report> $<TARGET_NAME_IF_EXISTS:indaba::stats>
       $<TARGET_NAME_IF_EXISTS:indaba::services>)
