#.rst:
# CheckPIESupported
# -----------------
#
# ``check_pie_supported([OUTPUT_VARIABLE <variable>] [LANGUAGES <lang>...])`` caches whether the
# linker can make programs that are position-independent, and ones that are not, as
# ``CMAKE_<LANG>_LINK_PIE_SUPPORTED`` and ``CMAKE_<LANG>_LINK_NO_PIE_SUPPORTED``.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)
include(Internal/Check)

function(check_pie_supported)
  cmake_policy(GET CMP0083 policy PARENT_SCOPE)
  if(NOT policy STREQUAL "NEW")
    message(FATAL_ERROR "check_pie_supported() needs policy CMP0083 to be NEW.")
  endif()
  cmake_parse_arguments(arg "" OUTPUT_VARIABLE LANGUAGES ${ARGN})
  if(DEFINED arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "check_pie_supported() does not take: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT arg_LANGUAGES)
    get_property(arg_LANGUAGES GLOBAL PROPERTY ENABLED_LANGUAGES)
    list(FILTER arg_LANGUAGES INCLUDE REGEX "^(C|CXX|Fortran)$")
  endif()

  set(CMAKE_REQUIRED_QUIET TRUE)
  set(complaints "")
  foreach(language IN LISTS arg_LANGUAGES)
    foreach(kind PIE NO_PIE)
      set(result CMAKE_${language}_LINK_${kind}_SUPPORTED)
      if(NOT _CMAKE_${language}_PIE_MAY_BE_SUPPORTED_BY_LINKER)
        set(${result} FALSE CACHE INTERNAL "The platform has no such flag.")
      elseif(NOT DEFINED ${result})
        _cmk_check_flag(${language} ${result} OUTPUT_VARIABLE _cmk_log
          LINK_OPTIONS ${CMAKE_${language}_LINK_OPTIONS_${kind}} DEFINE ${CMAKE_${language}_COMPILE_OPTIONS_${kind}})
        if(NOT ${result})
          string(APPEND complaints "${kind} (${language}): ${_cmk_log}\n")
        endif()
      endif()
    endforeach()
  endforeach()
  if(arg_OUTPUT_VARIABLE)
    set(${arg_OUTPUT_VARIABLE} "${complaints}" PARENT_SCOPE)
  endif()
endfunction()
