#.rst:
# FindFLEX
# --------
#
# Finds ``flex``. Sets ``FLEX_FOUND``, ``FLEX_VERSION``, ``FLEX_EXECUTABLE``,
# ``FLEX_INCLUDE_DIRS`` and ``FLEX_LIBRARIES``.
#
# ``flex_target(<name> <rules> <scanner> [DEFINES_FILE <header>] [OPTIONS <option>...]
# [COMPILE_FLAGS <text>])`` adds the rule that makes a scanner. It sets ``FLEX_<name>_DEFINED``,
# ``_INPUT``, ``_OUTPUT_HEADER``, ``_OUTPUTS`` and ``_OPTIONS``.
# ``add_flex_bison_dependency(<scanner name> <parser name>)`` makes it wait for a parser's header.

include(Internal/Find)

_cmk_find_program(FLEX_EXECUTABLE NAMES flex win-flex win_flex)
_cmk_find_library(OFF FL_LIBRARY fl)
_cmk_find_header(FLEX_INCLUDE_DIR FlexLexer.h)
set(FLEX_INCLUDE_DIRS "${FLEX_INCLUDE_DIR}")
set(FLEX_LIBRARIES "${FL_LIBRARY}")
_cmk_program_version(FLEX_VERSION "${FLEX_EXECUTABLE}" --version)
find_package_handle_standard_args(FLEX REQUIRED_VARS FLEX_EXECUTABLE VERSION_VAR FLEX_VERSION)
if(NOT FLEX_EXECUTABLE)
  return()
endif()

function(flex_target name rules scanner)
  cmake_parse_arguments(arg "" "DEFINES_FILE;COMPILE_FLAGS" OPTIONS ${ARGN})
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(SEND_ERROR "flex_target() does not take: ${arg_UNPARSED_ARGUMENTS}")
    return()
  endif()
  cmake_path(ABSOLUTE_PATH rules)
  cmake_path(ABSOLUTE_PATH scanner BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  separate_arguments(options NATIVE_COMMAND "${arg_COMPILE_FLAGS}")
  list(APPEND options ${arg_OPTIONS})

  set(outputs "${scanner}")
  if(arg_DEFINES_FILE)
    cmake_path(ABSOLUTE_PATH arg_DEFINES_FILE BASE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}" OUTPUT_VARIABLE header)
    list(APPEND outputs "${header}")
    list(APPEND options "--header-file=${header}")
  endif()

  add_custom_command(OUTPUT ${outputs} DEPENDS "${rules}" VERBATIM
    COMMAND "${FLEX_EXECUTABLE}" ${options} "-o${scanner}" "${rules}")
  set(FLEX_${name}_DEFINED TRUE PARENT_SCOPE)
  set(FLEX_${name}_INPUT "${rules}" PARENT_SCOPE)
  set(FLEX_${name}_OUTPUT_HEADER ${arg_DEFINES_FILE} PARENT_SCOPE)
  set(FLEX_${name}_OUTPUTS ${outputs} PARENT_SCOPE)
  set(FLEX_${name}_OPTIONS ${options} PARENT_SCOPE)
  set(FLEX_${name}_COMPILE_FLAGS ${options} PARENT_SCOPE)
endfunction()

function(add_flex_bison_dependency scanner parser)
  if(NOT FLEX_${scanner}_OUTPUTS)
    message(SEND_ERROR "No flex_target() is named ${scanner}.")
  elseif(NOT BISON_${parser}_OUTPUT_HEADER)
    message(SEND_ERROR "No bison_target() is named ${parser}.")
  else()
    set_property(SOURCE ${FLEX_${scanner}_OUTPUTS} PROPERTY OBJECT_DEPENDS "${BISON_${parser}_OUTPUT_HEADER}")
  endif()
endfunction()
