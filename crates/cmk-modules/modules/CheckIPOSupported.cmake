#.rst:
# CheckIPOSupported
# -----------------
#
# ``check_ipo_supported([RESULT <variable>] [OUTPUT <variable>] [LANGUAGES <lang>...])`` tells
# whether a program builds with link-time optimization: ``YES``, or ``NO`` and the reason.
# Without ``RESULT``, ``NO`` is an error.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)
include(Internal/Check)

# Sets `obstacle` to why the language has no link-time optimization, or to nothing.
function(_cmk_ipo_obstacle language)
  set(obstacle "")
  if(NOT CMAKE_${language}_COMPILER_LOADED)
    set(obstacle "the language ${language} is not enabled")
  elseif(NOT _CMAKE_${language}_IPO_MAY_BE_SUPPORTED_BY_COMPILER)
    set(obstacle "no flags for it are known for the ${language} compiler")
  else()
    _cmk_empty_program(${language})
    set(flags ${CMAKE_${language}_COMPILE_OPTIONS_IPO})
    try_compile(built SOURCE_FROM_VAR ipo.${_cmk_extension} _cmk_source NO_CACHE OUTPUT_VARIABLE log
      COMPILE_DEFINITIONS ${flags} LINK_OPTIONS ${flags} ${CMAKE_${language}_LINK_OPTIONS_IPO})
    if(NOT built)
      set(obstacle "a trial build failed:\n${log}")
    endif()
  endif()
  return(PROPAGATE obstacle)
endfunction()

function(check_ipo_supported)
  cmake_policy(GET CMP0069 policy PARENT_SCOPE)
  if(NOT policy STREQUAL "NEW")
    message(FATAL_ERROR "check_ipo_supported() needs policy CMP0069 to be NEW.")
  endif()
  cmake_parse_arguments(arg "" "RESULT;OUTPUT" LANGUAGES ${ARGN})
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "check_ipo_supported() does not take: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT arg_LANGUAGES)
    get_property(arg_LANGUAGES GLOBAL PROPERTY ENABLED_LANGUAGES)
    list(FILTER arg_LANGUAGES INCLUDE REGEX "^(C|CXX|Fortran)$")
  endif()

  set(obstacle "none of C, CXX and Fortran is enabled")
  foreach(language IN LISTS arg_LANGUAGES)
    _cmk_ipo_obstacle(${language})
    if(obstacle)
      break()
    endif()
  endforeach()

  if(obstacle AND NOT arg_RESULT)
    message(FATAL_ERROR "Link-time optimization does not work: ${obstacle}")
  elseif(obstacle)
    set(${arg_RESULT} NO PARENT_SCOPE)
  elseif(arg_RESULT)
    set(${arg_RESULT} YES PARENT_SCOPE)
  endif()
  if(arg_OUTPUT)
    set(${arg_OUTPUT} "${obstacle}" PARENT_SCOPE)
  endif()
endfunction()
