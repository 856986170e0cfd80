#.rst:
# CMakePrintHelpers
# -----------------
#
# ``cmake_print_variables(<name>...)`` prints variables. ``cmake_print_properties(<kind>
# <name>... PROPERTIES <property>...)`` prints properties of ``TARGETS``, ``SOURCES``,
# ``DIRECTORIES``, ``TESTS`` or ``CACHE_ENTRIES``.

include_guard(GLOBAL)
cmake_policy(VERSION 4.2)

function(cmake_print_variables)
  set(_cmk_line "")
  set(_cmk_separator "")
  foreach(_cmk_name IN LISTS ARGN)
    string(APPEND _cmk_line "${_cmk_separator}${_cmk_name}=\"${${_cmk_name}}\"")
    set(_cmk_separator " ; ")
  endforeach()
  message(STATUS "${_cmk_line}")
endfunction()

function(cmake_print_properties kind)
  set(kinds TARGETS SOURCES DIRECTORIES TESTS CACHE_ENTRIES)
  set(scopes "TARGET;SOURCE;DIRECTORY;TEST;CACHE")
  list(FIND kinds "${kind}" position)
  cmake_parse_arguments(arg "" "" PROPERTIES ${ARGN})
  if(position EQUAL -1 OR NOT DEFINED arg_PROPERTIES)
    list(JOIN kinds ", " kinds)
    message(FATAL_ERROR "cmake_print_properties() takes one of ${kinds}, then names, then PROPERTIES.")
  endif()
  list(GET scopes ${position} scope)

  set(text "\n")
  foreach(name IN LISTS arg_UNPARSED_ARGUMENTS)
    if(scope STREQUAL "TARGET" AND NOT TARGET "${name}")
      string(APPEND text "\n No such TARGET \"${name}\" !\n\n")
      continue()
    endif()
    string(APPEND text " Properties for ${scope} ${name}:\n")
    foreach(property IN LISTS arg_PROPERTIES)
      get_property(is_set ${scope} "${name}" PROPERTY ${property} SET)
      set(shown "<NOTFOUND>")
      if(is_set)
        get_property(value ${scope} "${name}" PROPERTY ${property})
        set(shown "\"${value}\"")
      endif()
      string(APPEND text "   ${name}.${property} = ${shown}\n")
    endforeach()
  endforeach()
  message(STATUS "${text}")
endfunction()
