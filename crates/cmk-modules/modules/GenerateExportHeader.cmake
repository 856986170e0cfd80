#.rst:
# GenerateExportHeader
# --------------------
#
# ``generate_export_header(<library> [<option>...])`` writes ``<library>_export.h`` in the current
# build folder. It defines ``<LIBRARY>_EXPORT``, ``_NO_EXPORT``, ``_DEPRECATED``,
# ``_DEPRECATED_EXPORT`` and ``_DEPRECATED_NO_EXPORT`` to mark a library's symbols with.
#
# ``BASE_NAME <name>``
#   Stands for the library's name in the file's name and the macros'.
# ``PREFIX_NAME <text>``
#   Goes before each macro's name.
# ``EXPORT_FILE_NAME``, ``EXPORT_MACRO_NAME``, ``NO_EXPORT_MACRO_NAME``, ``DEPRECATED_MACRO_NAME``, ``NO_DEPRECATED_MACRO_NAME``, ``STATIC_DEFINE``, ``INCLUDE_GUARD_NAME``
#   Each replaces one name.
# ``DEFINE_NO_DEPRECATED``
#   Defines ``<LIBRARY>_NO_DEPRECATED`` too.
# ``CUSTOM_CONTENT_FROM_VARIABLE <variable>``
#   Adds the variable's text at the end.
#
# The header asks the preprocessor what the compiler has, so no compiler is run.

cmake_policy(VERSION 3.25)

function(generate_export_header library)
  get_property(type TARGET "${library}" PROPERTY TYPE)
  if(NOT type MATCHES "^(STATIC|SHARED|MODULE|OBJECT)_LIBRARY$")
    message(WARNING "${library} is not a compiled library, so it gets no export header")
    return()
  endif()
  set(macros EXPORT NO_EXPORT DEPRECATED NO_DEPRECATED)
  list(TRANSFORM macros APPEND _MACRO_NAME OUTPUT_VARIABLE keywords)
  cmake_parse_arguments(PARSE_ARGV 1 _export "DEFINE_NO_DEPRECATED"
    "${keywords};BASE_NAME;PREFIX_NAME;EXPORT_FILE_NAME;STATIC_DEFINE;INCLUDE_GUARD_NAME;CUSTOM_CONTENT_FROM_VARIABLE" "")
  if(DEFINED _export_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "An export header has no options named ${_export_UNPARSED_ARGUMENTS}")
  endif()
  set(custom "${${_export_CUSTOM_CONTENT_FROM_VARIABLE}}")

  if(NOT _export_BASE_NAME)
    set(_export_BASE_NAME "${library}")
  endif()
  string(TOUPPER "${_export_BASE_NAME}" base)
  set(_export_STATIC_DEFINE_MACRO_NAME "${_export_STATIC_DEFINE}")
  foreach(macro IN LISTS macros ITEMS STATIC_DEFINE)
    set(name "${_export_${macro}_MACRO_NAME}")
    if(name STREQUAL "")
      set(name "${base}_${macro}")
    endif()
    string(MAKE_C_IDENTIFIER "${_export_PREFIX_NAME}${name}" ${macro})
  endforeach()
  set(guard "${EXPORT}_H")
  if(_export_INCLUDE_GUARD_NAME)
    set(guard "${_export_INCLUDE_GUARD_NAME}")
  endif()
  if(NOT _export_EXPORT_FILE_NAME)
    string(TOLOWER "${_export_BASE_NAME}_export.h" _export_EXPORT_FILE_NAME)
  endif()

  get_property(building TARGET "${library}" PROPERTY DEFINE_SYMBOL)
  if(NOT building)
    string(MAKE_C_IDENTIFIER "${library}_EXPORTS" building)
  endif()
  string(COMPARE EQUAL "${type}" STATIC_LIBRARY is_static)
  set(hides_deprecated 0)
  if(_export_DEFINE_NO_DEPRECATED)
    set(hides_deprecated 1)
  endif()
  configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/Internal/ExportHeader.h.in"
    "${_export_EXPORT_FILE_NAME}" @ONLY NO_SOURCE_PERMISSIONS)
endfunction()

function(add_compiler_export_flags)
  message(DEPRECATION "Set CXX_VISIBILITY_PRESET and VISIBILITY_INLINES_HIDDEN on the target instead")
  set(flags "${CMAKE_CXX_COMPILE_OPTIONS_VISIBILITY_INLINES_HIDDEN}")
  if(CMAKE_CXX_COMPILE_OPTIONS_VISIBILITY)
    string(PREPEND flags "${CMAKE_CXX_COMPILE_OPTIONS_VISIBILITY}hidden ")
  endif()
  if(ARGC GREATER 0)
    set("${ARGV0}" "${flags}" PARENT_SCOPE)
  else()
    set(CMAKE_CXX_FLAGS "${CMAKE_CXX_FLAGS} ${flags}" PARENT_SCOPE)
  endif()
endfunction()
