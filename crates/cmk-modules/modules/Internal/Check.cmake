# What the Check* modules share: build a program under the CMAKE_REQUIRED_* settings, once.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)

# Unless <result> is defined, caches it as 1 or empty. SOURCE names the variable with the program.
# Without LANGUAGE it is C if that is enabled, else CXX. RUN also runs the program.
function(_cmk_check _cmk_result _cmk_progress)
  if(DEFINED "${_cmk_result}")
    return()
  endif()
  cmake_parse_arguments(PARSE_ARGV 2 _cmk "RUN" "SOURCE;LANGUAGE;SRC_EXT;OUTPUT_VARIABLE;COPY_FILE;FLAGS"
    "DEFINE;FAIL_REGEX;LINK;LINK_DIRECTORIES;LINK_OPTIONS")
  _cmk_check_language(_cmk_LANGUAGE)
  if(NOT _cmk_SRC_EXT AND _cmk_LANGUAGE STREQUAL "Fortran")
    set(_cmk_SRC_EXT F90)
  elseif(NOT _cmk_SRC_EXT)
    string(TOLOWER "${_cmk_LANGUAGE}" _cmk_SRC_EXT)
  endif()
  set(_cmk_words Success Failed)
  if(_cmk_progress MATCHES "^Looking")
    set(_cmk_words found "not found")
  elseif(_cmk_progress MATCHES "^Check size")
    set(_cmk_words done failed)
  elseif(_cmk_progress MATCHES "^Checking prototype")
    set(_cmk_words True False)
  endif()
  if(NOT CMAKE_REQUIRED_QUIET)
    message(CHECK_START "${_cmk_progress}")
  endif()

  set(_cmk_program "${${_cmk_SOURCE}}\n")
  list(APPEND _cmk_LINK_DIRECTORIES ${CMAKE_REQUIRED_LINK_DIRECTORIES})
  set(_cmk_build SOURCE_FROM_VAR check.${_cmk_SRC_EXT} _cmk_program NO_CACHE
    COMPILE_DEFINITIONS ${_cmk_DEFINE} ${CMAKE_REQUIRED_DEFINITIONS}
    LINK_OPTIONS ${CMAKE_REQUIRED_LINK_OPTIONS} ${_cmk_LINK_OPTIONS}
    LINK_LIBRARIES ${_cmk_LINK} ${CMAKE_REQUIRED_LIBRARIES})
  if(_cmk_COPY_FILE)
    list(APPEND _cmk_build COPY_FILE "${_cmk_COPY_FILE}")
  endif()
  string(REPLACE ";" " " _cmk_flags "-DCOMPILE_DEFINITIONS:STRING=${CMAKE_REQUIRED_FLAGS} ${_cmk_FLAGS}")
  set(_cmk_includes "-DINCLUDE_DIRECTORIES:STRING=${CMAKE_REQUIRED_INCLUDES}")
  set(_cmk_folders "-DLINK_DIRECTORIES:STRING=${_cmk_LINK_DIRECTORIES}")
  set(_cmk_status 0)
  if(_cmk_RUN)
    try_run(_cmk_status _cmk_passed ${_cmk_build} COMPILE_OUTPUT_VARIABLE _cmk_log
      CMAKE_FLAGS "${_cmk_flags}" "${_cmk_includes}" "${_cmk_folders}")
  else()
    try_compile(_cmk_passed ${_cmk_build} OUTPUT_VARIABLE _cmk_log
      CMAKE_FLAGS "${_cmk_flags}" "${_cmk_includes}" "${_cmk_folders}")
  endif()
  foreach(_cmk_pattern IN LISTS _cmk_FAIL_REGEX)
    if(_cmk_log MATCHES "${_cmk_pattern}")
      set(_cmk_passed FALSE)
    endif()
  endforeach()
  if(_cmk_OUTPUT_VARIABLE)
    set(${_cmk_OUTPUT_VARIABLE} "${_cmk_log}" PARENT_SCOPE)
  endif()

  list(POP_FRONT _cmk_words _cmk_good _cmk_bad)
  if(_cmk_passed AND _cmk_status EQUAL 0)
    set(${_cmk_result} 1 CACHE INTERNAL "${_cmk_progress}")
    set(_cmk_outcome CHECK_PASS "${_cmk_good}")
  else()
    set(${_cmk_result} "" CACHE INTERNAL "${_cmk_progress}")
    set(_cmk_outcome CHECK_FAIL "${_cmk_bad}")
  endif()
  if(NOT CMAKE_REQUIRED_QUIET)
    message(${_cmk_outcome})
  endif()
endfunction()

function(_cmk_check_language variable)
  if(NOT ${variable} AND CMAKE_C_COMPILER_LOADED)
    set(${variable} C)
  elseif(NOT ${variable})
    set(${variable} CXX)
  endif()
  if(NOT CMAKE_${${variable}}_COMPILER_LOADED)
    message(FATAL_ERROR "This check needs the language ${${variable}} to be enabled.")
  endif()
  return(PROPAGATE ${variable})
endfunction()

# Sets _cmk_source to an #include for each header.
function(_cmk_include_lines)
  list(TRANSFORM ARGN REPLACE "(.+)" "#include <\\1>\n")
  string(JOIN "" _cmk_source ${ARGN})
  return(PROPAGATE _cmk_source)
endfunction()

function(_cmk_check_source _cmk_language _cmk_source _cmk_result)
  cmake_parse_arguments(PARSE_ARGV 3 _cmk "" OUTPUT_VARIABLE "")
  _cmk_check("${_cmk_result}" "Performing Test ${_cmk_result}" SOURCE _cmk_source LANGUAGE ${_cmk_language}
    DEFINE -D${_cmk_result} OUTPUT_VARIABLE _cmk_log ${_cmk_UNPARSED_ARGUMENTS})
  if(_cmk_OUTPUT_VARIABLE)
    set(${_cmk_OUTPUT_VARIABLE} "${_cmk_log}" PARENT_SCOPE)
  endif()
endfunction()

# Sets _cmk_source to a program that does nothing, and _cmk_extension to that of its file.
function(_cmk_empty_program language)
  set(_cmk_source "int main(void) { return 0; }\n")
  string(TOLOWER "${language}" _cmk_extension)
  if(language STREQUAL "Fortran")
    set(_cmk_source "end\n")
    set(_cmk_extension F90)
  endif()
  return(PROPAGATE _cmk_source _cmk_extension)
endfunction()

# A compiler that only warns of a flag does not have it.
function(_cmk_check_flag _cmk_language _cmk_result)
  _cmk_empty_program(${_cmk_language})
  set(_cmk_locale "$ENV{LC_ALL}")
  set(ENV{LC_ALL} C)
  _cmk_check("${_cmk_result}" "Performing Test ${_cmk_result}" SOURCE _cmk_source LANGUAGE ${_cmk_language} ${ARGN}
    FAIL_REGEX "[Uu]n(known|recognized|supported) .*option" "is valid for .* but not for" "is not valid for"
      "unknown argument ignored" "optimization flag .* not supported" "ignoring unknown option"
      "-z [^ ]* ignored" "switch .* is no longer supported")
  unset(ENV{LC_ALL})
  set(ENV{LC_ALL} "${_cmk_locale}")
  return(PROPAGATE _cmk_log)
endfunction()

function(_cmk_check_symbol _cmk_language _cmk_symbol _cmk_headers _cmk_result)
  _cmk_include_lines(${_cmk_headers})
  string(APPEND _cmk_source "int main(int count, char **words) {\n  (void)words;\n#ifdef ${_cmk_symbol}\n"
    "  return count;\n#else\n  return ((const volatile char *)(__SIZE_TYPE__)&${_cmk_symbol})[count];\n#endif\n}")
  _cmk_check("${_cmk_result}" "Looking for ${_cmk_symbol}" SOURCE _cmk_source LANGUAGE ${_cmk_language})
endfunction()

# Declares the function without its header, so only the linker can object.
function(_cmk_check_function _cmk_function _cmk_result _cmk_progress)
  string(CONCAT _cmk_source "#ifdef __cplusplus\nextern \"C\"\n#endif\nchar ${_cmk_function}(void);\n"
    "int main(void) { return ${_cmk_function}(); }")
  _cmk_check("${_cmk_result}" "${_cmk_progress}" SOURCE _cmk_source DEFINE -fno-builtin ${ARGN})
endfunction()

function(_cmk_check_headers _cmk_headers _cmk_result _cmk_progress)
  _cmk_include_lines(${_cmk_headers})
  string(APPEND _cmk_source "int main(void) { return 0; }")
  _cmk_check("${_cmk_result}" "${_cmk_progress}" SOURCE _cmk_source ${ARGN})
endfunction()
