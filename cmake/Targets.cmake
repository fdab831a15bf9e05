# indaba_library(NAME SOURCES ... [PUBLIC ...] [PRIVATE ...]) defines indaba::NAME. Only include/ is visible to
# other targets, and only to those that link it, so the link lines enforce the direction of includes.
function(indaba_library name)
  cmake_parse_arguments(ARG "" "" "SOURCES;PUBLIC;PRIVATE" ${ARGN})
  add_library(indaba_${name} STATIC ${ARG_SOURCES})
  add_library(indaba::${name} ALIAS indaba_${name})
  target_include_directories(indaba_${name} PUBLIC include PRIVATE src)
  target_link_libraries(indaba_${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE} indaba_warnings)
endfunction()

# indaba_program(NAME SOURCES ... LINK ...) builds bin/NAME and installs it.
function(indaba_program name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LINK" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_link_libraries(${name} PRIVATE ${ARG_LINK} indaba_warnings)
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_dependencies(programs ${name})
  install(TARGETS ${name})
endfunction()
add_custom_target(programs)

# indaba_uses_simd(TARGET) lets Highway take 128-bit vectors for granted, as it does on ARM.
function(indaba_uses_simd target)
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    target_compile_options(${target} PRIVATE -mssse3)
  endif()
endfunction()

# indaba_embed(TARGET FILE...) makes `#include "embedded/NAME.inc"` a string literal of each text file.
function(indaba_embed target)
  foreach(file IN LISTS ARGN)
    get_filename_component(name ${file} NAME)
    file(READ ${file} content)
    file(CONFIGURE OUTPUT generated/embedded/${name}.inc CONTENT "R\"embedded(@content@)embedded\"\n" @ONLY)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endforeach()
  target_include_directories(${target} SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
endfunction()
