# What the CMakeDetermine<LANG>Compiler modules share. C and C++ are probed by cmk-eval itself.

include_guard()

# Sets CMAKE_<lang>_COMPILER and its _ARG1: to what the user names in that variable or in
# the environment, or else to the first of the further arguments that is there.
function(_cmk_find_compiler lang from_environment)
  set(entry CMAKE_${lang}_COMPILER)
  set(words ${${entry}})
  if(NOT words AND EXISTS "$ENV{${from_environment}}")
    set(words "$ENV{${from_environment}}")
  elseif(NOT words)
    separate_arguments(words NATIVE_COMMAND "$ENV{${from_environment}}")
  endif()
  set(names ${ARGN})
  if(words)
    list(POP_FRONT words names)
  endif()

  find_program(_cmk_program NAMES ${names} HINTS ${_CMAKE_TOOLCHAIN_LOCATION} NO_CACHE)
  if(NOT _cmk_program AND ${entry})
    set(_cmk_program "${names}")
  elseif(NOT _cmk_program)
    set(_cmk_program ${entry}-NOTFOUND)
  endif()
  if(NOT ${entry})
    set(${entry} "${_cmk_program}" CACHE FILEPATH "The ${lang} compiler." FORCE)
    mark_as_advanced(${entry})
  endif()
  if(words)
    list(JOIN words " " words)
    set(${entry}_ARG1 "${words}" PARENT_SCOPE)
  endif()
  set(${entry} "${_cmk_program}" PARENT_SCOPE)
  set(${entry}_ENV_VAR ${from_environment} PARENT_SCOPE)
endfunction()

# Finds the compiler's own ar and ranlib, whose names start with <stem>.
function(_cmk_find_archivers stem)
  set(compiler CMAKE_${_CMAKE_PROCESSING_LANGUAGE}_COMPILER)
  string(REGEX MATCH "^[0-9]+" major "${${compiler}_VERSION}")
  foreach(tool ar ranlib)
    string(TOUPPER ${tool} suffix)
    find_program(${compiler}_${suffix} NAMES ${stem}-${tool}-${major} ${stem}-${tool}
      HINTS ${_CMAKE_TOOLCHAIN_LOCATION} NO_CMAKE_PATH NO_CMAKE_ENVIRONMENT_PATH)
    if(DEFINED CACHE{${compiler}_${suffix}})
      mark_as_advanced(${compiler}_${suffix})
    endif()
  endforeach()
endfunction()

# Writes down what is known of a compiler, where trial builds read it.
function(_cmk_save_compiler lang)
  get_cmake_property(names VARIABLES)
  list(FILTER names INCLUDE REGEX
    "^CMAKE_(${lang}_(COMPILER|IMPLICIT_|LINKER_PREFERENCE|SIZEOF_|.*_EXTENSIONS?$)|(AR|RANLIB|LINKER)$)")
  list(REMOVE_DUPLICATES names)
  set(text "")
  foreach(name IN LISTS names)
    string(APPEND text "set(${name} [===[${${name}}]===])\n")
  endforeach()
  file(WRITE "${CMAKE_PLATFORM_INFO_DIR}/CMake${lang}Compiler.cmake" "${text}")
endfunction()
