#.rst:
# CheckTypeSize
# -------------
#
# ``check_type_size(<type> <result> [BUILTIN_TYPES_ONLY] [LANGUAGE <lang>])`` caches the size
# of a type as ``<result>`` and its presence as ``HAVE_<result>``, and sets ``<result>_CODE``
# to a ``#define``. ``CMAKE_EXTRA_INCLUDE_FILES`` adds headers. Nothing is run, so it works in
# cross builds.

include(CheckIncludeFile)
include(CheckIncludeFileCXX)

function(_cmk_measure_type _cmk_type _cmk_result)
  cmake_parse_arguments(PARSE_ARGV 2 _cmk BUILTIN_TYPES_ONLY LANGUAGE "")
  _cmk_check_language(_cmk_LANGUAGE)
  set(_cmk_headers "")
  if(NOT _cmk_BUILTIN_TYPES_ONLY)
    foreach(_cmk_header sys/types.h stdint.h stddef.h)
      string(MAKE_C_IDENTIFIER "HAVE_${_cmk_header}" _cmk_have)
      string(TOUPPER ${_cmk_have} _cmk_have)
      _cmk_check_headers(${_cmk_header} ${_cmk_have} "Looking for ${_cmk_header}" LANGUAGE ${_cmk_LANGUAGE})
      if(${_cmk_have})
        list(APPEND _cmk_headers ${_cmk_header})
      endif()
    endforeach()
  endif()
  _cmk_include_lines(${_cmk_headers} ${CMAKE_EXTRA_INCLUDE_FILES})
  string(APPEND _cmk_source "#define DIGIT(unit) (char)('0' + sizeof(${_cmk_type}) / unit % 10)\n"
    "char size[] = {'s', 'z', '<', DIGIT(100000), DIGIT(10000), DIGIT(1000), DIGIT(100), DIGIT(10), DIGIT(1), '>', 0};\n"
    "int main(int count, char **words) { (void)words; return size[count]; }")
  set(_cmk_binary "${CMAKE_BINARY_DIR}/CMakeFiles/type-size")
  _cmk_check(HAVE_${_cmk_result} "Check size of ${_cmk_type}" SOURCE _cmk_source LANGUAGE ${_cmk_LANGUAGE}
    COPY_FILE "${_cmk_binary}")
  set(_cmk_size "")
  set(_cmk_present FALSE)
  if(HAVE_${_cmk_result})
    file(STRINGS "${_cmk_binary}" _cmk_size REGEX "sz<[0-9]+>")
    string(REGEX REPLACE ".*sz<0*([0-9]+)>.*" "\\1" _cmk_size "${_cmk_size}")
    set(_cmk_present TRUE)
  endif()
  set(HAVE_${_cmk_result} ${_cmk_present} CACHE INTERNAL "")
  set(${_cmk_result} "${_cmk_size}" CACHE INTERNAL "The size of ${_cmk_type}.")
endfunction()

macro(check_type_size type result)
  if(NOT DEFINED HAVE_${result})
    _cmk_measure_type("${type}" ${result} ${ARGN})
  endif()
  if(${result})
    set(${result}_CODE "#define ${result} ${${result}}")
  else()
    set(${result}_CODE "/* #undef ${result} */")
  endif()
endmacro()
