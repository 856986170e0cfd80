#.rst:
# FindBISON
# ---------
#
# Finds ``bison``. Sets ``BISON_FOUND``, ``BISON_VERSION`` and ``BISON_EXECUTABLE``.
#
# ``bison_target(<name> <grammar> <parser> [DEFINES_FILE <header>] [VERBOSE] [REPORT_FILE <file>]
# [OPTIONS <option>...] [COMPILE_FLAGS <text>])`` adds the rule that makes a parser. It sets
# ``BISON_<name>_DEFINED``, ``_INPUT``, ``_OUTPUT_SOURCE``, ``_OUTPUT_HEADER``, ``_OUTPUTS`` and ``_OPTIONS``.

include(Internal/Find)

_cmk_find_program(BISON_EXECUTABLE NAMES bison win-bison win_bison)
_cmk_program_version(BISON_VERSION "${BISON_EXECUTABLE}" --version)
find_package_handle_standard_args(BISON REQUIRED_VARS BISON_EXECUTABLE VERSION_VAR BISON_VERSION)
if(NOT BISON_EXECUTABLE)
  return()
endif()

function(bison_target name grammar parser)
  cmake_parse_arguments(arg "" "DEFINES_FILE;REPORT_FILE;COMPILE_FLAGS" "OPTIONS;VERBOSE" ${ARGN})
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(SEND_ERROR "bison_target() does not take: ${arg_UNPARSED_ARGUMENTS}")
    return()
  endif()
  cmake_path(ABSOLUTE_PATH grammar)
  separate_arguments(options NATIVE_COMMAND "${arg_COMPILE_FLAGS}")
  list(APPEND options ${arg_OPTIONS})

  if(arg_DEFINES_FILE)
    set(header "${arg_DEFINES_FILE}")
    list(APPEND options "--defines=${header}")
  else()
    # Bison names the header after the parser: .c gives .h, and .cpp gives .hpp.
    cmake_path(GET parser EXTENSION LAST_ONLY extension)
    string(REPLACE c h extension "${extension}")
    cmake_path(REPLACE_EXTENSION parser LAST_ONLY "${extension}" OUTPUT_VARIABLE header)
    list(APPEND options -d)
    if(options MATCHES "--defines=([^;]+)")
      set(header "${CMAKE_MATCH_1}")
    endif()
  endif()

  set(outputs "${parser}")
  if("VERBOSE" IN_LIST ARGN)
    list(APPEND options --verbose)
    cmake_path(REPLACE_EXTENSION parser .output OUTPUT_VARIABLE report)
    if(arg_REPORT_FILE)
      set(report "${arg_REPORT_FILE}")
      list(APPEND options "--report-file=${report}")
    endif()
    list(APPEND outputs "${report}")
  endif()
  list(APPEND outputs "${header}")

  add_custom_command(OUTPUT ${outputs} DEPENDS "${grammar}" VERBATIM
    COMMAND "${BISON_EXECUTABLE}" ${options} -o "${parser}" "${grammar}")
  set(BISON_${name}_DEFINED TRUE PARENT_SCOPE)
  set(BISON_${name}_INPUT "${grammar}" PARENT_SCOPE)
  set(BISON_${name}_OUTPUT_SOURCE "${parser}" PARENT_SCOPE)
  set(BISON_${name}_OUTPUT_HEADER "${header}" PARENT_SCOPE)
  set(BISON_${name}_OUTPUTS ${outputs} PARENT_SCOPE)
  set(BISON_${name}_OPTIONS ${options} PARENT_SCOPE)
  set(BISON_${name}_COMPILE_FLAGS ${options} PARENT_SCOPE)
endfunction()
